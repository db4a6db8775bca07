"""Every integer solution of ax² + bxy + cy² + dx + ey + f = 0, by Lagrange's method."""

from collections.abc import Sequence

from service.arithmetic.equations.conics import central, parabolas
from service.arithmetic.equations.conics.solutions import Conic, ConicSolutions, check, lines_of
from service.arithmetic.integers import gcd
from service.arithmetic.kinds import Kinds


def solve(conic: Conic, kinds: Kinds, hints: Sequence[int] = ()) -> ConicSolutions:
    """`hints` are numbers that may help with factoring.

    >>> solve(Conic(1, 0, -1, -1, 0, 0), Kinds(LIMITS)).points
    [(0, 0), (1, 0)]
    """
    content = gcd(*conic) or 1
    reduced = Conic(*(n // content for n in conic))
    if reduced.form().discriminant():
        found = central.solve(reduced, kinds, hints)
    elif any(reduced.form()):
        found = parabolas.solve(reduced, kinds.limits, hints)
    elif conic.d or conic.e:
        found = ConicSolutions("line", lines=lines_of(*reduced[3:]))
    else:
        found = ConicSolutions("empty" if conic.f else "plane", plane=not conic.f)
    check(conic, found, kinds.limits)
    return found
