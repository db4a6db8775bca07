"""Finding a form on a river that may be too long to walk, and the least form of that river."""
