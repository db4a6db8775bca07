"""What a check raises when it refutes a class number."""


class WrongOrder(Exception):
    """The group does not have the order that was claimed for it."""
