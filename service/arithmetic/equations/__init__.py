"""Solving equations in integers."""
