"""What the service does: its tasks, and how their results are moved."""
