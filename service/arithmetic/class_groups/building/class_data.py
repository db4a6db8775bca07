"""What is known of one discriminant: its class numbers and its class group."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from service.arithmetic.class_groups import Group
from service.arithmetic.class_groups.structure import Basis, Parts, find_basis
from service.arithmetic.class_groups.two_part import two_part
from service.arithmetic.class_numbers.errors import WrongOrder
from service.arithmetic.class_numbers.orders import Order
from service.arithmetic.forms import Form
from service.arithmetic.forms.genus import assigned_characters, two_rank
from service.arithmetic.forms.square_roots import prime_form
from service.arithmetic.integers import Rational, kronecker
from service.arithmetic.integers.primes import all_primes

# Raise this only if stored rows are wrong, never for a new method or other generators. Rows of a
# lower version are not served, and are replaced when they are next asked for.
ALGORITHM_VERSION = 1

_SAMPLE_SIZE = 4


@dataclass(frozen=True)
class ClassData:
    """`basis` and `wide_invariants` are None where D is too large for its group."""

    fundamental_discriminant: int | None
    conductor: int | None
    primitive: int
    all: int | None
    wide: int
    hurwitz: Rational | None
    basis: Basis | None
    wide_invariants: list[int] | None
    proof: str
    method: str


def split_prime_classes(group: Group, discriminant: int) -> Iterator[Form]:
    """The classes of the primes that split, which generate the group."""
    for p in all_primes():
        if kronecker(discriminant, p) == 1 and (form := prime_form(discriminant, p)):
            yield group.element(form)


def require_killed(group: Group, order: int, elements: Iterable[Form]) -> None:
    if not all(group.is_identity(group.power(element, order)) for element in elements):
        raise WrongOrder


def require_kills_primes(group: Group, discriminant: int, order: int) -> None:
    require_killed(group, order, islice(split_prime_classes(group, discriminant), _SAMPLE_SIZE))


def count_genera(discriminant: int, order: Order) -> int:
    """For the order's own discriminant, or that of any larger order of its field."""
    return 2 ** two_rank(discriminant, [p for p in order.primes if discriminant % p == 0])


def require_genera_divide(discriminant: int, order: Order, class_number: int) -> None:
    rank = two_rank(discriminant, order.primes)
    if class_number % 2**rank or (rank == 0 and class_number % 2 == 0):
        raise WrongOrder


def twos_by_genera(
    group: Group, discriminant: int, order: Order, class_number: int
) -> Parts | None:
    characters = assigned_characters(discriminant, order.primes)
    candidates = split_prime_classes(group, discriminant)
    return two_part(group, discriminant, order.primes, characters, class_number, candidates)


def basis_of(
    group: Group,
    discriminant: int,
    order: Order,
    class_number: int,
    known: Mapping[int, Parts] | None = None,
) -> Basis:
    """`known` has the odd Sylow subgroups that need not be looked for."""
    require_genera_divide(discriminant, order, class_number)
    parts = {2: twos_by_genera(group, discriminant, order, class_number) or [], **(known or {})}
    basis = find_basis(group, class_number, split_prime_classes(group, discriminant), parts)
    return require_two_rank(basis, discriminant, order)


def require_two_rank(basis: Basis, discriminant: int, order: Order) -> Basis:
    if sum(d % 2 == 0 for d in basis.invariants) != two_rank(discriminant, order.primes):
        raise WrongOrder
    return basis


def require_orders(group: Group, basis: Basis) -> None:
    for invariant, generator in zip(*basis, strict=True):
        require_killed(group, invariant, [generator])
        if invariant % 2 == 0 and group.is_identity(group.power(generator, invariant // 2)):
            raise WrongOrder
