"""The relation table of any non-square discriminant, fundamental or not."""

from collections.abc import Iterator
from contextlib import nullcontext

from service.arithmetic import effort
from service.arithmetic.class_groups import Group, conductor
from service.arithmetic.class_groups.building import class_data
from service.arithmetic.class_groups.operations import DefiniteGroup, ListedRiverGroup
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
from service.arithmetic.integers.primes import primes_to
from service.arithmetic.relations import cache
from service.arithmetic.relations.table import RelationTable

# Up to here, baby and giant steps are quicker than a sieve.
SEARCHED_DIGITS = 16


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


def table_of(discriminant: int) -> RelationTable:
    discriminant = int(discriminant)
    if (stored := cache.find(discriminant)) is not None:
        return stored
    order = order_of(discriminant)
    if order.conductor == 1:
        return field_table(discriminant)
    return cache.find_or_build(discriminant, lambda: _of_order(discriminant, order))
