"""Class numbers and the narrow class group of a non-square D > 0."""

import math
from collections.abc import Callable
from functools import cache

from service.arithmetic.class_groups import Group, tabled
from service.arithmetic.class_groups.building import class_data, guesses
from service.arithmetic.class_groups.building.class_data import ClassData
from service.arithmetic.class_groups.building.late_factors import sieved_order_of
from service.arithmetic.class_groups.building.relation_tables import SEARCHED_DIGITS, table_of
from service.arithmetic.class_groups.logarithm import quotient_by_involution
from service.arithmetic.class_groups.operations import ListedRiverGroup, LongRiverGroup
from service.arithmetic.class_groups.principal_river import TabledRiver
from service.arithmetic.class_groups.structure import Basis
from service.arithmetic.class_numbers import enumeration
from service.arithmetic.class_numbers.engines import Field, from_field
from service.arithmetic.class_numbers.errors import WrongOrder
from service.arithmetic.class_numbers.orders import Order, indefinite_class_numbers, order_of
from service.arithmetic.forms import principal_form
from service.arithmetic.forms.genus import assigned_characters, separated
from service.arithmetic.integers import isqrt, longer_than
from service.arithmetic.relations import lattices
from service.arithmetic.relations.errors import TooFewRelations
from service.arithmetic.rivers import walking
from service.arithmetic.rivers.infrastructure import LONGEST_PERIOD, Infrastructure

# Up to this period, proving a class principal takes a few milliseconds.
_CHEAP_PERIOD = 3e6
_QUICK_SIEVE_DIGITS = 22


def with_wide(
    group: Group, discriminant: int, order: Order, narrow: int, wide: int
) -> tuple[Basis, list[int]]:
    basis = class_data.basis_of(group, discriminant, order, narrow)
    if narrow == wide:
        return basis, basis.invariants
    negative = group.element(principal_form(discriminant).scaled(-1))
    characters = assigned_characters(discriminant, order.primes)
    is_square = not separated(negative, group.identity, characters)
    return basis, quotient_by_involution(group, basis, negative, is_square)


def by_counting(discriminant: int) -> ClassData:
    order = order_of(discriminant)
    periods, canonical_of = enumeration.all_cycles(discriminant)
    group = ListedRiverGroup(discriminant, canonical_of)
    narrow = sum(period.start.content() == 1 for period in periods)
    negative = group.element(principal_form(discriminant).scaled(-1))
    wide = narrow if group.is_identity(negative) else narrow // 2
    basis, wide_invariants = with_wide(group, discriminant, order, narrow, wide)
    class_data.require_orders(group, basis)
    return ClassData(
        fundamental_discriminant=order.fundamental,
        conductor=order.conductor,
        primitive=narrow,
        all=len(periods),
        wide=wide,
        hurwitz=None,
        basis=basis,
        wide_invariants=wide_invariants,
        proof="unconditional",
        method="count",
    )


def by_giant_steps(
    discriminant: int, order: Order, narrow: int, wide: int
) -> tuple[Basis, list[int]]:
    """The basis and the wide invariants that `by_engine` finds for a D that is not sieved."""
    group = LongRiverGroup(discriminant, cache(lambda: Infrastructure(discriminant)))
    return with_wide(group, discriminant, order, narrow, wide)


def _by_least_bends(basis: Basis, discriminant: int) -> Basis:
    """With the generators that counting gives, which are canonical forms."""
    root = isqrt(discriminant)
    periods = (walking.period(bend, root, 10 * discriminant) for bend in basis.generators)
    return Basis(basis.invariants, [found.start for found in periods if found])


def _needs_table(group: Group, discriminant: int, order: Order, narrow: int) -> bool:
    """Genus theory alone gives most groups whose order is a power of 2."""
    return longer_than(discriminant, SEARCHED_DIGITS) and (
        narrow.bit_count() > 1
        or class_data.twos_by_genera(group, discriminant, order, narrow) is None
    )


def _from_table(discriminant: int, order: Order, narrow: int, wide: int) -> tuple[Basis, list[int]]:
    table = table_of(discriminant)
    group = LongRiverGroup(discriminant, lambda: TabledRiver(table))
    basis = class_data.require_two_rank(tabled.basis(group, table), discriminant, order)
    wide_invariants = lattices.quotient(table.invariants, [table.of_prime(-1) or []])
    if (math.prod(basis.invariants), math.prod(wide_invariants)) != (narrow, wide):
        raise WrongOrder
    class_data.require_orders(group, basis)
    return basis, wide_invariants


def by_engine(discriminant: int, may_have_group: bool, wants_group: bool) -> ClassData:
    """A group that nobody wants yet is left out if it would need a long sieve of its own."""
    order = sieved_order_of(discriminant)

    def build(field: Field) -> ClassData:
        assert field.unit is not None
        narrow, every, wide, unit = indefinite_class_numbers(order, field.class_number, field.unit)
        class_data.require_genera_divide(discriminant, order, narrow)
        period = float(unit.logarithm) * (1 if unit.norm > 0 else 2)
        search: Callable[[], Infrastructure] = cache(lambda: Infrastructure(discriminant, period))
        group = LongRiverGroup(discriminant, search)
        # With a longer period, an exact unit and the Euler product already pin h down.
        is_guess = field.method == guesses.METHOD
        if period <= _CHEAP_PERIOD and not is_guess:
            class_data.require_kills_primes(group, discriminant, narrow)
        basis = wide_invariants = None
        if may_have_group and not _needs_table(group, discriminant, order, narrow):
            basis, wide_invariants = with_wide(group, discriminant, order, narrow, wide)
            if period <= _CHEAP_PERIOD or is_guess:
                class_data.require_orders(group, basis)
            if discriminant <= enumeration.COUNTING_BOUND:
                basis = _by_least_bends(basis, discriminant)
        elif may_have_group and (
            wants_group
            or order.conductor == 1
            or not longer_than(discriminant, _QUICK_SIEVE_DIGITS)
        ):
            try:
                basis, wide_invariants = _from_table(discriminant, order, narrow, wide)
            except TooFewRelations:
                if period >= LONGEST_PERIOD:
                    raise
                basis, wide_invariants = with_wide(group, discriminant, order, narrow, wide)
        return ClassData(
            fundamental_discriminant=order.fundamental,
            conductor=order.conductor,
            primitive=narrow,
            all=every,
            wide=wide,
            hurwitz=None,
            basis=basis,
            wide_invariants=wide_invariants,
            proof=field.proof,
            method=field.method,
        )

    if may_have_group:
        return guesses.built(discriminant, order, build)
    return from_field(order.fundamental, build)
