"""The shape of every answer, stated once.

Tasks return these types, mypy checks them, and the OpenAPI schemas are derived from them. A
class's name and docstring become those of its schema. `int` is a mathematical integer of any size.
"""
