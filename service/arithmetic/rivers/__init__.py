"""Periodic rivers: walking them, their cycles and words, giant steps along them, and units."""
