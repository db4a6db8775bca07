"""Moving and checking stored results: export, import and verification."""
