"""The group operation for each kind of discriminant."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from functools import cached_property
from typing import Protocol

import gmpy2

from service.arithmetic import effort
from service.arithmetic.class_groups import Group
from service.arithmetic.forms import Form, principal_form
from service.arithmetic.forms.composition import composed
from service.arithmetic.forms.genus import QUICK_FACTOR_DIGITS, known_characters, separated
from service.arithmetic.integers import LONG_BITS, fit, isqrt, pari
from service.arithmetic.reduction import lake, river, well
from service.arithmetic.rivers import walking
from service.arithmetic.rivers.distances import Real

# Bits of the exponent times bits of D. From here on PARI saves more than a job costs.
_WORK_FOR_PARI = 2**18


class DefiniteGroup(Group):
    def __init__(self, discriminant: int) -> None:
        self._discriminant = discriminant
        self._long = discriminant.bit_length() > 2 * LONG_BITS
        self.identity = principal_form(discriminant)

    def element(self, form: Form) -> Form:
        if type(form.b) is int and max(form.a, form.c).bit_length() < 128:
            return well.reduced(*map(int, form))
        return well.reduce(form, self._discriminant).form.fitted()

    def multiply(self, x: Form, y: Form) -> Form:
        if x is self.identity:
            return y
        product = composed(x, y, self._discriminant)
        return self.element(product) if self._long else well.reduced(*product)

    def key(self, x: Form) -> Hashable:
        # One integer takes a third of a form's memory; |b| ≤ a keeps it unique.
        return x.a * (x.a + 1) + x.b

    def power(self, x: Form, exponent: int) -> Form:
        is_long = exponent.bit_length() * self._discriminant.bit_length() >= _WORK_FOR_PARI
        if is_long:
            effort.prefer_job()
        if not is_long or effort.is_in_web_thread():
            return super().power(x, exponent)
        power = pari.library().Qfb(*map(int, x)).qfbnupow(int(exponent))
        return self.element(Form(*map(int, power.Vec()[:3])))


class SquareGroup(Group):
    """(Z/m)^×, with [0, m, r] standing for r. For D = 0 it has the one element [0, 0, 1]."""

    def __init__(self, m: int) -> None:
        self._m = m
        self.identity = Form(0, m, 1)

    def element(self, form: Form) -> Form:
        return lake.reduce(form, self._m).form.fitted()

    def multiply(self, x: Form, y: Form) -> Form:
        return self.residue(x.c * y.c)

    def power(self, x: Form, exponent: int) -> Form:
        if self._m > 1 and self._m.bit_length() < 400:
            return self.residue(fit(gmpy2.powmod(x.c, exponent, self._m)))
        return super().power(x, exponent)

    def key(self, x: Form) -> Hashable:
        return x.c

    def residue(self, r: int) -> Form:
        return Form(0, self._m, r % self._m) if self._m > 1 else self.identity


class _RiverGroup(Group):
    """The narrow group of a non-square D > 0. Its elements are bends."""

    def __init__(self, discriminant: int) -> None:
        self._discriminant, self._root = discriminant, isqrt(discriminant)
        self.identity = self.element(principal_form(discriminant))

    def element(self, form: Form) -> Form:
        simple = river.reduced(form, self._discriminant, self._root)
        return walking.bend_behind(simple, self._root)[0].fitted()

    def multiply(self, x: Form, y: Form) -> Form:
        return self.element(composed(x, y, self._discriminant))


class ListedRiverGroup(_RiverGroup):
    """For a D whose every bend is known. Elements are canonical forms, so they compare directly."""

    def __init__(self, discriminant: int, canonical_of: Mapping[tuple[int, int], Form]) -> None:
        self._canonical_of = canonical_of
        super().__init__(discriminant)

    def element(self, form: Form) -> Form:
        a, b, _ = super().element(form)
        return self._canonical_of[a, -b]


class PrincipalRiver(Protocol):
    def period(self) -> float: ...

    def locate(self, form: Form) -> Real | None:
        """Where a form lies on it, or None if the form is not principal."""


class LongRiverGroup(_RiverGroup):
    """For any D. Telling classes apart is costly, so `principal_river` is called only then."""

    def __init__(self, discriminant: int, principal_river: Callable[[], PrincipalRiver]) -> None:
        self._principal_river = principal_river
        super().__init__(discriminant)

    @cached_property
    def _characters(self) -> tuple[int, ...]:
        return known_characters(self._discriminant, QUICK_FACTOR_DIGITS)

    def is_identity(self, x: Form) -> bool:
        if x == self.identity:
            return True
        if separated(x, self.identity, self._characters):
            return False
        return self._principal_river().locate(x) is not None

    def key(self, x: Form) -> Hashable:
        return x.a * (self._root + 1) - x.b

    def keys(self, x: Form) -> Iterator[Hashable]:
        own = self.key(x)
        for _, _, a, b, _ in walking.onward(x, self._root):
            yield (key := a * (self._root + 1) + b)
            if key == own:
                return

    def keys_cost(self) -> float:
        return 1 + self._principal_river().period() / 25
