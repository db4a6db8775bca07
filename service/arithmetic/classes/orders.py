"""Between forms of different orders, and between forms and ideals."""

import math
from itertools import chain
from typing import NamedTuple

import gmpy2

from service.arithmetic import grh
from service.arithmetic.class_groups import conductor
from service.arithmetic.class_numbers.orders import Order, rotations, unit_index
from service.arithmetic.classes.equivalence import compare
from service.arithmetic.equations.targets import factor_target, target_called
from service.arithmetic.forms import Form, principal_form
from service.arithmetic.forms.ideals import Element, Ideal, generated_by
from service.arithmetic.integers import brief, exact_root, hints
from service.arithmetic.kinds import Indefinite, Kinds
from service.arithmetic.rivers.distances import UnitLogarithm, jump_to_unit, precise
from service.errors import CheckFailed, InvalidInput


def _kernel_order(smaller: int, f: int, kinds: Kinds) -> int:
    """h(D·f²)/h(D): the order of the local groups, over that of the units' image in them."""
    with target_called("the index of one order in the other"):
        factors = factor_target(f, kinds.limits)
    order, kind = Order(int(smaller), f, factors, []), kinds.of(smaller)
    if f == 1 or not isinstance(kind, Indefinite):
        return order.total_growth() // (rotations(smaller) if f > 1 else 1)
    if kind.unit.proof == "grh":
        grh.assume()
    with target_called("p ± 1, for a prime p of the index"):
        local_primes = [factor_target(order.growth(p, 1), kinds.limits) for p in factors]
    with precise(smaller * f * f), hints.also(chain(factors, *local_primes)):
        jump = jump_to_unit(smaller, gmpy2.mpfr(str(kind.unit.log_plus())))
        if jump is None:
            raise CheckFailed("A regulator failed its check. Please report it.")
        unit = UnitLogarithm(jump.distance(), 1)
        indices = [unit_index(order, unit, p, e) for p, e in order.conductor_factors.items()]
    return order.total_growth() // math.lcm(*indices)


def change_order(form: Form, discriminant: int, kinds: Kinds) -> tuple[Form, int]:
    """The image of a primitive form's class in a larger order, or a preimage in a smaller one.

    Returns it reduced, with the order of the kernel of Cl(D·f²) → Cl(D).

    >>> change_order(Form(2, 1, 3), -207, Kinds(LIMITS))
    (Form(a=2, b=-1, c=26), 2)
    """
    own = form.discriminant()
    smaller, larger = sorted((own, discriminant), key=abs)
    f = (
        exact_root(larger // smaller)
        if smaller and larger % smaller == 0 and larger // smaller > 0
        else None
    )
    if f is None:
        raise InvalidInput(
            f"The form has D = {brief(own)}, and {brief(discriminant)} is neither D·f² nor D/f². "
            "Give a discriminant that is."
        )
    reduced = kinds.of(own).reduce(form).form
    moved = conductor.lifted(reduced, f) if own == smaller else conductor.projected(reduced, f)
    return kinds.of(discriminant).reduce(moved).form, _kernel_order(smaller, f, kinds)


class IdealClass(NamedTuple):
    """`generator` is None if the ideal is not principal, or if it is too long to write."""

    form: Form
    is_principal: bool
    generator: Element | None


def is_principal(ideal: Ideal, discriminant: int, kinds: Kinds) -> bool:
    form = ideal.form(discriminant)
    return compare(form, principal_form(discriminant), "wide", False, kinds).reason is None


def class_of(ideal: Ideal, discriminant: int, kinds: Kinds) -> IdealClass:
    """
    >>> class_of(generated_by([(58, 0), (26, 1)], -20), -20, Kinds(LIMITS)).generator
    (6, -2)
    """
    form = ideal.form(discriminant)
    reason, matrix, _ = compare(form, principal_form(discriminant), "wide", True, kinds)
    if matrix is None:
        return IdealClass(form, reason is None, None)
    # The form is ±1 at the matrix's first column.
    t, u = matrix.alpha * ideal.least - matrix.gamma * ideal.t, -matrix.gamma * ideal.u
    generator = max((t, u), (-t, -u))
    if generated_by([generator], discriminant) != ideal:
        raise CheckFailed("An ideal's generator failed its check. Please report it.")
    return IdealClass(form, True, generator)
