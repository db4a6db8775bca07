"""Many classes as exponents on a basis of their group, and back."""

import math
from collections.abc import Sequence
from functools import cache, reduce
from itertools import product

from service.arithmetic import effort
from service.arithmetic.class_groups.structure import Basis
from service.arithmetic.forms import Form
from service.arithmetic.kinds.base import Kind
from service.errors import CheckFailed

# A logarithm costs about as much as listing this many classes.
_CLASSES_FOR_A_LOGARITHM = 40


class Coordinates:
    def __init__(self, kind: Kind, basis: Basis) -> None:
        self._kind, self._group = kind, kind.group()
        self._basis = basis._replace(generators=list(map(self._group.element, basis.generators)))
        self._power = cache(self._uncached_power)

    def _uncached_power(self, index: int, exponent: int) -> Form:
        """From the power with half the exponent, which neighbouring exponents share."""
        generator = self._basis.generators[index]
        if exponent == 1 or exponent.bit_length() > 100:
            return self._group.power(generator, exponent)
        half = self._power(index, exponent // 2)
        square = self._group.multiply(half, half)
        return self._group.multiply(square, generator) if exponent % 2 else square

    def form_of(self, exponents: Sequence[int]) -> Form:
        """A reduced form of the class, for exponents that are reduced."""
        powers = [self._power(index, n) for index, n in enumerate(exponents) if n]
        return reduce(self._group.multiply, powers) if powers else self._group.identity

    def exponents_of(self, forms: Sequence[Form]) -> list[list[int]]:
        """Of primitive forms of this discriminant, with no negative values if D ≤ 0."""
        order = math.prod(self._basis.invariants)
        is_quicker = len(forms) > 1 and order <= _CLASSES_FOR_A_LOGARITHM * len(forms)
        table = self._table() if is_quicker else None
        if table is None:
            elements = map(self._group.element, effort.steps(forms))
            return [self._kind.logarithm(self._basis, element) for element in elements]
        return [list(table[self._kind.canonical(form)]) for form in effort.steps(forms)]

    def _table(self) -> dict[Form, tuple[int, ...]] | None:
        """None if some river is long."""
        table, vectors = {}, list(product(*map(range, self._basis.invariants)))
        for exponents in vectors:
            effort.checkpoint()
            if (least := self._kind.quick_canonical(self.form_of(exponents))) is None:
                return None
            table[least] = exponents
        if len(table) != len(vectors):
            raise CheckFailed("The stored generators are no basis. Run topograph verify.")
        return table
