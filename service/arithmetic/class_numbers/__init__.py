"""Class numbers and regulators: by counting, from an engine, and by the conductor formula."""
