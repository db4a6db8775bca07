"""Class numbers: by counting, for whole ranges, from engines, and by the conductor formula."""
