"""A class group to compute in. An element is its exponents, so arithmetic needs no request."""

import math
import operator
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, product
from typing import Any, SupportsIndex

from topograph import answers, display, lattices
from topograph.class_forms import MOST_AT_ONCE, ClassForms, Fetch
from topograph.errors import DifferentGroups, TopographError
from topograph.lattices import Vector
from topograph.values import Answer, Form, shown

_MOST_ROOTS = 10**7


class Element:
    """A class of forms. Elements are equal if they are one class, for D > 0 too."""

    __slots__ = ("exponents", "group")

    def __init__(self, group: "Group", exponents: Vector) -> None:
        self.group, self.exponents = group, exponents
        group.note_made(exponents)

    def _exponents_of(self, other: Any) -> Vector:
        if isinstance(other, int):
            raise TypeError("Classes are multiplied by classes. For a power, write g ** n.")
        return self.group(other).exponents

    def __mul__(self, other: Any) -> "Element":
        group = self.group
        is_fellow = type(other) is Element and other.group is group
        sums = map(
            operator.add,
            self.exponents,
            other.exponents if is_fellow else self._exponents_of(other),
        )
        return Element(group, tuple(map(operator.mod, sums, group.moduli)))

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> "Element":
        return self * Element(self.group, self._exponents_of(other)).inverse()

    def __pow__(self, exponent: SupportsIndex) -> "Element":
        times = operator.index(exponent)
        multiples = [n * times for n in self.exponents]
        return Element(self.group, tuple(map(operator.mod, multiples, self.group.moduli)))

    def inverse(self) -> "Element":
        return self**-1

    __invert__ = inverse

    @property
    def order(self) -> int:
        moduli = self.group.moduli
        return math.lcm(*map(operator.floordiv, moduli, map(math.gcd, moduli, self.exponents)))

    def roots(self, degree: SupportsIndex) -> list["Element"]:
        """Every x with x ** degree equal to this class. There may be none."""
        group, times, choices, count = self.group, operator.index(degree), [], 1
        for n, modulus in zip(self.exponents, group.moduli, strict=True):
            common = math.gcd(times, modulus)
            if n % common:
                return []
            step, count = modulus // common, count * common
            choices.append(
                range(n // common * pow(times // common, -1, step) % step, modulus, step)
            )
        if count > _MOST_ROOTS:
            raise ValueError(f"There are {count:,} roots, which are too many to list.")
        return [Element(group, exponents) for exponents in product(*choices)]

    @property
    def form(self) -> Form:
        """The canonical form, or another reduced one if there is no label."""
        return self.group.forms.of(self.exponents).form

    @property
    def label(self) -> str | None:
        """None where the river is too long for the service's limits."""
        return self.group.forms.of(self.exponents).label

    def __eq__(self, other: object) -> bool:
        """A form is equal to its class, and 1 to the identity."""
        if type(other) is Element:
            if (
                other.group is not self.group
                and other.group.discriminant != self.group.discriminant
            ):
                return False
            return self.exponents == self.group(other).exponents
        if isinstance(other, Answer) or (isinstance(other, list | tuple) and len(other) == 3):
            return self.exponents == self.group.forms.exponents_if_member(other)
        if isinstance(other, str):
            raise TypeError("To compare a class with text, write g == G(text) or g.label == text.")
        return not any(self.exponents) if type(other) is int and other == 1 else NotImplemented

    def __hash__(self) -> int:
        return hash(self.exponents)

    def __repr__(self) -> str:
        with suppress(TopographError, RuntimeError):  # the client may be closed
            return f"<class of {shown(list(self.form))}>"
        return f"<class with exponents {list(self.exponents)}>"


class Subgroup:
    """The classes that some elements generate."""

    def __init__(self, group: "Group", generators: list[Element]) -> None:
        self.group, self.generators = group, generators
        self._basis = lattices.triangular_basis(group.moduli, (g.exponents for g in generators))
        self.index = math.prod(row[i] for i, row in enumerate(self._basis))
        self.order = math.prod(group.moduli) // self.index

    def __contains__(self, given: Any) -> bool:
        return lattices.contains(self.group.moduli, self._basis, self.group(given).exponents)

    def __iter__(self) -> Iterator[Element]:
        """Elements are made many at a time, so that their forms are fetched together."""
        moduli = self.group.moduli
        vectors = lattices.members(moduli, self._basis, (0,) * len(moduli))
        while block := [Element(self.group, each) for each in islice(vectors, MOST_AT_ONCE)]:
            yield from block

    def __len__(self) -> int:
        return self.order

    def __bool__(self) -> bool:
        return True

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Subgroup):
            return NotImplemented
        is_alike = (self.group.discriminant, self.order) == (other.group.discriminant, other.order)
        return is_alike and all(generator in self for generator in other.generators)

    def __hash__(self) -> int:
        return hash((self.group.discriminant, self.order))

    def __repr__(self) -> str:
        return f"<subgroup of order {self.order} and index {self.index} in the {self.group.name()}>"

    def _repr_html_(self) -> str:
        first = list(
            islice(
                lattices.members(self.group.moduli, self._basis, self.group.identity.exponents),
                display.MOST_ROWS,
            )
        )
        elements = [Element(self.group, exponents) for exponents in first]
        rows = [(list(g.form), list(g.exponents), g.order) for g in elements]
        return display.table(repr(self)[1:-1], ("form", "exponents", "order"), rows, self.order)


class Group(Subgroup):
    """The class group of one discriminant. For D > 0 it is the narrow one.

    Call it with a form to get that form's class.
    """

    def __init__(self, found: answers.ClassGroup, fetch: Fetch) -> None:
        self.discriminant, self.invariants, self.proof = (
            found.discriminant,
            found.invariants,
            found.proof,
        )
        self.moduli, self.forms = tuple(found.invariants), ClassForms(found, fetch)
        self.note_made = self.forms.recent.append
        size = len(self.moduli)
        self.identity = Element(self, (0,) * size)
        units = (tuple(int(i == k) for k in range(size)) for i in range(size))
        super().__init__(self, [Element(self, unit) for unit in units])

    def __call__(self, given: Any) -> Element:
        """The class of a form in any spelling, or of an answer that holds one form."""
        if type(given) is not Element:
            return self.classes_of([given])[0]
        if given.group is self:
            return given
        if given.group.discriminant != self.discriminant:
            ours, theirs = shown(self.discriminant), shown(given.group.discriminant)
            detail = f"One class is of D = {ours}, and the other of D = {theirs}."
            raise DifferentGroups({"detail": f"{detail} change_order moves one to a related D."})
        # Two services may have stored other generators for one group.
        is_alike = given.group.forms.generators == self.forms.generators
        return Element(self, given.exponents) if is_alike else self(given.form)

    def classes_of(self, forms: Iterable[Any]) -> list[Element]:
        """As calling the group on each, but in one request."""
        return [Element(self, exponents) for exponents in self.forms.exponents_of(list(forms))]

    def element(self, exponents: Iterable[SupportsIndex]) -> Element:
        """The product of the generators to these exponents."""
        given = list(map(operator.index, exponents))
        if len(given) != len(self.moduli):
            raise ValueError(f"Give {len(self.moduli)} exponents, one for each generator.")
        return Element(self, tuple(map(operator.mod, given, self.moduli)))

    def subgroup(self, generators: Iterable[Any]) -> Subgroup:
        return Subgroup(self, list(map(self, generators)))

    def __contains__(self, given: Any) -> bool:
        if type(given) is Element:
            return given.group.discriminant == self.discriminant
        return self.forms.exponents_if_member(given) is not None

    def name(self) -> str:
        return f"{'narrow ' * (self.discriminant > 0)}class group of {shown(self.discriminant)}"

    def __repr__(self) -> str:
        structure = " × ".join(f"C{n}" for n in self.moduli) or "trivial"
        assumption = ", assuming GRH" * (self.proof == "grh")
        return f"<{self.name()}: {structure}, of order {self.order}{assumption}>"
