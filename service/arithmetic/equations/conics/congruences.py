"""The least power of a prime modulo which a conic has no point.

A point modulo p at which the gradient is not 0 lifts to every power, by Hensel's lemma. The other
points modulo p are one point or one line, so the search narrows to that and never branches.
"""

from itertools import product

import gmpy2

from service.arithmetic import effort
from service.arithmetic.equations.conics.solutions import Conic, Step
from service.arithmetic.forms.matrices import IDENTITY, Matrix
from service.arithmetic.integers import gcd, kronecker

# Above this, a curve with a smooth point has one that is off any given line.
_SMALL_PRIME = 5


def _line(u: int, v: int, w: int, p: int) -> Step:
    """Its images are the points with ux + vy + w ≡ 0."""
    if u % p:
        inverse = -pow(u, -1, p)
        return Step(Matrix(p, v * inverse % p, 0, 1), (w * inverse % p, 0))
    return Step(Matrix(1, 0, 0, p), (0, -w * pow(v, -1, p) % p))


def _by_trying(conic: Conic, p: int, outward: Step | None) -> Step | bool:
    a, b, c, d, e, _ = conic
    singular = []
    for x, y in product(range(p), repeat=2):
        if conic.value(x, y) % p:
            continue
        if (2 * a * x + b * y + d) % p == 0 == (b * x + 2 * c * y + e) % p:
            singular.append((x, y))
        elif outward is None or any(n % p for n in outward.apply((x, y))):
            return True
    if len(singular) < 2:
        return Step(Matrix(p, 0, 0, p), singular[0]) if singular else False
    (x, y), (z, w) = singular[:2]
    return _line(y - w, z - x, x * w - y * z, p)


def _by_symbols(conic: Conic, p: int) -> Step | bool:
    a, b, c, d, e, f = conic
    if not (a or b or c):
        return bool(d or e)
    if conic.determinant() % p:
        return True
    if symbol := kronecker(b * b - 4 * a * c, p):
        (x, y), m = conic.centre()
        inverse = -pow(m, -1, p)
        return symbol > 0 or Step(Matrix(p, 0, 0, p), (x * inverse % p, y * inverse % p))
    gap, line = (d * d - 4 * a * f, (2 * a, b, d)) if a else (e * e - 4 * c * f, (0, 2 * c, e))
    return kronecker(gap, p) > 0 if gap % p else _line(*line, p)


def insoluble_power(conic: Conic, p: int, primitive: bool = False) -> int | None:
    """None if there are points modulo every power. No singular point may be a p-adic solution.

    With `primitive`, for a conic without linear terms, p must not divide both x and y.

    >>> [insoluble_power(Conic(1, 0, 1, 0, 0, -n), 3) for n in (1, 3, 9, 27)]
    [None, 9, None, 81]
    """
    exponent, outward = 1, Step(IDENTITY, (0, 0))
    while True:
        effort.checkpoint()
        depth = gmpy2.remove(gcd(*conic), p)[1]
        conic, exponent = conic.divided(p**depth), exponent + depth
        residues = Conic(*(int(n % p) for n in conic))
        if p <= _SMALL_PRIME:
            inward = _by_trying(residues, p, outward if primitive else None)
        else:
            inward = _by_symbols(residues, p)
        if isinstance(inward, bool):
            return None if inward else p**exponent
        if primitive:
            outward = outward.after(inward)
            if not any(n % p for n in (*outward.matrix, *outward.shift)):
                return p**exponent
        conic = conic.moved(*inward)
