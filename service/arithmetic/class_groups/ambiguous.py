"""The factors of D that its classes of order 2 show."""

from collections.abc import Iterator

from service.arithmetic.class_groups import Group, tabled
from service.arithmetic.class_groups.operations import DefiniteGroup, LongRiverGroup
from service.arithmetic.class_groups.principal_river import TabledRiver
from service.arithmetic.class_groups.structure import Basis
from service.arithmetic.forms import Form
from service.arithmetic.forms.composition import composed
from service.arithmetic.integers import gcd
from service.arithmetic.relations.table import ClassTable
from service.arithmetic.rivers.distances import Jump, precise


def _of_order_two(group: Group, basis: Basis) -> list[Form]:
    pairs = zip(*basis, strict=True)
    return [group.power(group.element(g), order // 2) for order, g in pairs if order % 2 == 0]


def divisors_shown(discriminant: int, basis: Basis) -> list[int]:
    """As hints, for D < 0. A reduced form of order 2 has b = 0 or b = a, or else D = b² − 4a²."""
    forms = _of_order_two(DefiniteGroup(discriminant), basis)
    return [int(n) for a, b, _ in forms for n in (a, 2 * a - b)]


def _on_rivers(table: ClassTable, forms: list[Form]) -> Iterator[int]:
    """A river that is its own inverse is symmetric about two forms whose a divides D."""
    discriminant = table.discriminant
    for form in forms:
        square = table.locate(composed(form, form, discriminant)).position
        for middle in (-square / 2, (table.log_unit() - square) / 2):
            jump = Jump(discriminant, middle - 1, form, 1)
            while jump.distance() < middle + 1:
                jump.forward()
                yield gcd(jump.form.a, discriminant)


def divisors_in(table: ClassTable) -> list[int]:
    discriminant = table.discriminant
    if discriminant < 0:
        return divisors_shown(discriminant, tabled.basis(DefiniteGroup(discriminant), table))
    group = LongRiverGroup(discriminant, lambda: TabledRiver(table))
    forms = [group.identity, *_of_order_two(group, tabled.basis(group, table))]
    with precise(discriminant):
        return list(set(_on_rivers(table, forms)))
