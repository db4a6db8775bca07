"""What the sieve raises when it gives up."""

from service.errors import CheckFailed


class TooFewRelations(CheckFailed):
    """The polynomials ran out, or more relations did not help."""

    def __init__(self) -> None:
        super().__init__("The sieve found too few relations for this D. Please report it.")
