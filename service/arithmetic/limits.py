"""The sizes past which an operation refuses instead of starting."""

from collections.abc import Collection
from dataclasses import dataclass, fields

from service.arithmetic.integers import longer_than
from service.errors import LimitExceeded


@dataclass(frozen=True)
class Limits:
    """Each field carries the name of the setting that it comes from."""

    max_digits: int
    max_definite_digits: int
    max_indefinite_digits: int
    max_infrastructure_digits: int
    max_square_root_digits: int
    max_factor_digits: int
    max_prime_digits: int
    max_proved_prime_digits: int
    max_listed_discriminant: int
    max_formula_discriminant: int
    max_river_runs: int
    max_label_classes: int
    max_logarithm_search: int
    max_series_terms: int
    max_solutions: int
    max_value_bound: int
    max_class_polynomial_digits: int

    @property
    def returned_digits(self) -> int:
        return 5 * self.max_digits

    @property
    def unconditional_digits(self) -> int:
        """Up to these digits of D > 0, a no and a regulator come from giant steps.

        The setting was once the reach of giant steps alone. Whoever has raised it to a size that
        they can cover keeps their unconditional answers.
        """
        return self.max_infrastructure_digits if self.max_infrastructure_digits <= 30 else 22

    def exceeded(self, what: str, limit: str) -> LimitExceeded:
        return LimitExceeded.of(what, limit, getattr(self, limit))

    def require_digits(self, n: int, what: str, limit: str) -> None:
        if longer_than(n, getattr(self, limit)):
            raise self.exceeded(f"{what} has too many digits", limit)

    def require_size(self, n: int, what: str, limit: str) -> None:
        if abs(n) > getattr(self, limit):
            raise self.exceeded(f"{what} is too large", limit)

    def too_long(self, integers: Collection[int]) -> bool:
        """Whether one of these is too long to be returned."""
        digits = self.returned_digits
        return max(map(abs, integers)).bit_length() > 3 * digits and any(
            longer_than(n, digits) for n in integers
        )

    def require_returnable(self, bits: int) -> None:
        """Refuse an answer whose integers together would pass a hundred of the longest."""
        if bits > 333 * self.returned_digits:
            what = f"The answer would hold more than {100 * self.returned_digits} digits in all"
            raise self.exceeded(what, "max_digits")

    def too_long_to_return(self, what: str) -> str:
        return (
            f"{what} has more than {self.returned_digits} digits, five times the limit "
            f"TOPOGRAPH_MAX_DIGITS={self.max_digits}. Have that setting raised to get it."
        )

    def runs_for(self, discriminant: int) -> int:
        """How many runs of a river may be walked: fewer where each step costs more."""
        return self.max_river_runs // (1 + discriminant.bit_length() // 1661)

    @classmethod
    def taken_from(cls, source: object) -> "Limits":
        """From any object that has an attribute for each field."""
        return cls(**{field.name: getattr(source, field.name) for field in fields(cls)})
