"""Child processes, and the memory of any process."""
