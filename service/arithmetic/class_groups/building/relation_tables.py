"""The table of any non-square discriminant: a field's from the sieve, an order's from its field."""

import math
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from functools import cache as cached
from functools import lru_cache, partial

from service.arithmetic import effort
from service.arithmetic.class_groups import Group, conductor, tabled
from service.arithmetic.class_groups.building import class_data
from service.arithmetic.class_groups.building.late_factors import sieved_order_of
from service.arithmetic.class_groups.logarithm import logarithm
from service.arithmetic.class_groups.operations import (
    DefiniteGroup,
    ListedRiverGroup,
    LongRiverGroup,
    PrincipalRiver,
)
from service.arithmetic.class_groups.order_table import LONGEST_SEARCH, FieldClasses, OrderTable
from service.arithmetic.class_groups.principal_river import TabledRiver
from service.arithmetic.class_numbers import enumeration
from service.arithmetic.class_numbers.engines import Field, field_table, from_field
from service.arithmetic.class_numbers.orders import (
    Order,
    definite_class_numbers,
    indefinite_class_numbers,
    order_of,
)
from service.arithmetic.forms import Form
from service.arithmetic.forms.genus import two_rank
from service.arithmetic.forms.square_roots import prime_form
from service.arithmetic.integers import longer_than
from service.arithmetic.integers.primes import factor, primes_to
from service.arithmetic.relations import cache
from service.arithmetic.relations.table import LONG_SEARCH, ClassTable, RelationTable
from service.arithmetic.rivers.distances import Real, precise
from service.arithmetic.rivers.infrastructure import Infrastructure
from service.errors import CheckFailed

# Up to here, baby and giant steps are quicker than a sieve.
SEARCHED_DIGITS = 16
# A search among this power of |D| residues takes about as long as a sieve.
_SEARCH_FOR_A_SIEVE = 0.17


def _group(discriminant: int, river: Callable[[], PrincipalRiver]) -> Group:
    return DefiniteGroup(discriminant) if discriminant < 0 else LongRiverGroup(discriminant, river)


def _narrow_class_number(field: Field) -> int:
    return field.class_number * (2 if field.unit and field.unit.norm > 0 else 1)


def _field_generators(fundamental: int, field: Field) -> list[Form]:
    """They assume no more than the field's class number does."""
    if field.proof == "grh":
        from service.arithmetic.relations import bounds

        forms = (
            prime_form(fundamental, p) for p in primes_to(bounds.generating_bound(fundamental))
        )
        return [form for form in forms if form]
    group: Group = DefiniteGroup(fundamental)
    narrow = field.class_number
    if fundamental > 0:
        periods, canonical_of = enumeration.all_cycles(fundamental)
        group, narrow = ListedRiverGroup(fundamental, canonical_of), len(periods)
    return class_data.basis_of(group, fundamental, order_of(fundamental), narrow).generators


def _generators(order: Order, field: Field) -> Iterator[Form]:
    for form in _field_generators(order.fundamental, field):
        yield conductor.lifted(form, order.conductor)
    for generator in conductor.kernel_generators(order.fundamental, order.conductor_factors):
        yield generator.form


def _of_order(discriminant: int, order: Order) -> RelationTable:
    from service.arithmetic.relations import building

    is_second_sieve = abs(order.fundamental) > abs(discriminant) ** 0.8
    with effort.share(0, 0.5) if is_second_sieve else nullcontext():
        field = from_field(order.fundamental, lambda field: field)
    if field.unit is None:
        volume = float(definite_class_numbers(order, field.class_number)[0])
    else:
        narrow, _, _, unit = indefinite_class_numbers(order, field.class_number, field.unit)
        volume = narrow * float(unit.logarithm) * (1 if unit.norm > 0 else 2)
    rank = two_rank(discriminant, order.primes)
    with effort.share(0.5, 1) if is_second_sieve else nullcontext():
        return building.of_order(discriminant, volume, rank, _generators(order, field), field.proof)


def _field_classes(fundamental: int, field: Field) -> FieldClasses:
    period: Real = 0
    if field.unit is not None:
        with precise(fundamental):
            period = field.unit.logarithm * (1 if field.unit.norm > 0 else 2)
    if longer_than(fundamental, SEARCHED_DIGITS):
        table = field_table(fundamental)
        river: PrincipalRiver = TabledRiver(table)
        basis = tabled.basis(_group(fundamental, lambda: river), table)
        if math.prod(table.invariants) != _narrow_class_number(field):
            raise CheckFailed("Two engines differ on a class number. Please report it.")
        vectors = [table.locate(g).coordinates for g in basis.generators]
        in_field = partial(tabled.logarithm, table, basis, vectors=vectors)
        return FieldClasses(
            basis, in_field, lambda q: table.locate(q).position, period, field.proof
        )
    steps = cached(lambda: Infrastructure(fundamental, float(period)))
    group = _group(fundamental, steps)
    narrow = _narrow_class_number(field)
    basis = class_data.basis_of(group, fundamental, order_of(fundamental), narrow)
    return FieldClasses(
        basis,
        lambda form: logarithm(group, basis, group.element(form), LONGEST_SEARCH),
        lambda form: steps().locate(form),
        period,
        field.proof,
    )


def _field_will_do(order: Order) -> bool:
    """It does not where a logarithm modulo the conductor would take longer than a sieve."""
    size = abs(order.fundamental) * order.conductor**2
    most = min(LONGEST_SEARCH, max(LONG_SEARCH, size**_SEARCH_FOR_A_SIEVE))
    growths = (order.growth(p, exponent) for p, exponent in order.conductor_factors.items())
    return all(q <= most for growth in growths for q in factor(growth))


def sieved_table_of(discriminant: int) -> RelationTable:
    """Even for an order, for whoever needs the classes of thousands of primes."""
    discriminant = int(discriminant)
    if (stored := cache.find(discriminant)) is not None:
        return stored
    order = sieved_order_of(discriminant)
    if order.conductor == 1:
        return field_table(discriminant)
    return cache.find_or_build(discriminant, lambda: _of_order(discriminant, order))


@lru_cache(maxsize=2)
def _by_the_field(discriminant: int) -> OrderTable:
    order = order_of(discriminant)
    field = _field_classes(order.fundamental, from_field(order.fundamental, lambda field: field))
    table: OrderTable = OrderTable(order, field, _group(discriminant, lambda: TabledRiver(table)))
    return table


def table_of(discriminant: int) -> ClassTable:
    discriminant = int(discriminant)
    if (stored := cache.find(discriminant)) is not None:
        return stored
    order = sieved_order_of(discriminant)
    if order.conductor > 1 and _field_will_do(order):
        return _by_the_field(discriminant)
    return sieved_table_of(discriminant)
