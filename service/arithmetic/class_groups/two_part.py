"""A basis of the 2-part of a class group from genus theory, without comparing any two classes.

Ambiguous forms have order 2 at sight, and those whose genera are independent split off as
factors. If what remains is cyclic, which it nearly always is, any element of a new genus
generates it. On a long river that spares a search of D^¼ steps.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import gmpy2

from service.arithmetic.class_groups import Group
from service.arithmetic.class_groups.structure import MOST_CANDIDATES
from service.arithmetic.class_numbers.errors import WrongOrder
from service.arithmetic.forms import Form, form_with
from service.arithmetic.forms.genus import character_value


class _Genera:
    """A subspace of the genus group, with genera as bit vectors."""

    def __init__(self, characters: Sequence[int]) -> None:
        self._characters = characters
        self._vectors: list[int] = []

    def grows_by(self, form: Form) -> bool:
        vector = sum((character_value(d, form) < 0) << i for i, d in enumerate(self._characters))
        for known in self._vectors:
            vector = min(vector, vector ^ known)
        if vector:
            self._vectors.append(vector)
        return vector > 0


def _ambiguous_forms(discriminant: int, primes: Iterable[int]) -> Iterator[Form]:
    """Primitive forms [a, 0, *] and [a, a, *] for a power a of one prime."""
    for p in primes:
        power = p ** int(gmpy2.remove(discriminant, p)[1])
        for a in (2, 4, max(1, power // 4)) if p == 2 else (power,):
            for b in (0, a):
                if (b * b - discriminant) % (4 * a) == 0:
                    form = form_with(a, b, discriminant)
                    if form.content() == 1:
                        yield form


def two_part(
    group: Group,
    discriminant: int,
    primes: Iterable[int],
    characters: Sequence[int],
    class_number: int,
    candidates: Iterable[Form],
) -> list[tuple[int, Form]] | None:
    """(order, element), largest first; None where two or more factors are beyond order 2."""
    genera, size = _Genera(characters), class_number & -class_number
    ambiguous = filter(genera.grows_by, _ambiguous_forms(discriminant, primes))
    parts = [(2, group.element(form)) for form in ambiguous]
    missing, rest = len(characters) - 1 - len(parts), size >> len(parts)
    if missing > 1:
        return None
    if (missing == 0) != (rest == 1) or rest == 0:
        raise WrongOrder
    for candidate in islice(candidates, MOST_CANDIDATES * missing):
        if genera.grows_by(candidate):
            return [(rest, group.power(candidate, class_number // size)), *parts]
    if missing:
        raise WrongOrder
    return parts
