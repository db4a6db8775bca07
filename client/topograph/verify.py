"""Checks Topograph's certificates, offline. It imports nothing of Topograph's: read it all."""

import json
import math
from dataclasses import asdict, is_dataclass
from decimal import Decimal, localcontext
from typing import Any

# For each sense, the images of the first form that may be properly equivalent to the second.
IMAGES = {"proper": ["identity"], "improper": ["reversed"], "gl2": ["identity", "reversed"]}
IMAGES["wide"] = ["identity", "reversed_negated"]


def verify(certificate: Any, first: Any, second: Any = None, sense: str = "proper") -> bool:
    """Whether the certificate proves its verdict on two forms [a, b, c].

    `cubes` and `matrix` prove that they are equivalent, `character` and `reduced` that they are
    not. A compact unit and its discriminant are passed on to `verify_unit`.
    """
    if second is None:
        return verify_unit(certificate, first)
    p, q = _form(first), _form(second)
    (a, b, c), content = p, math.gcd(*p)
    images = {"identity": p, "reversed": [c, b, a], "reversed_negated": [-c, -b, -a]}
    images, d = {name: images[name] for name in IMAGES[sense]}, b * b - 4 * a * c
    if (d, content) != (q[1] ** 2 - 4 * q[0] * q[2], math.gcd(*q)):
        return False
    try:
        given = _plain(certificate)
        if given["type"] == "matrix":
            (r, s), (t, u) = matrix = _exact(given["matrix"])
            signs = {"proper": [1], "improper": [-1]}.get(sense, [1, -1])
            scale = r * u - s * t if sense == "wide" else 1
            return r * u - s * t in signs and _moved(p, matrix) == [scale * n for n in q]
        if given["type"] == "reduced":
            ends = {item["image"]: item for item in given["first"]}
            found = [_reduced(form, ends[name], d) for name, form in images.items()]
            return _reduced(q, given["second"], d) not in found
        images = {name: [n // content for n in form] for name, form in images.items()}
        q, d = [n // content for n in q], d // content**2
        if given["type"] == "cubes":
            return _cubes(_exact(given["cubes"]), images[given["image"]], q, d)
        return given["type"] == "character" and _character(given, images, q, d)
    except (ArithmeticError, LookupError, TypeError, ValueError):
        return False


def _cubes(cubes: list[list[int]], first: list[int], second: list[int], d: int) -> bool:
    """The three forms of a cube, if primitive, multiply to the principal class (Bhargava)."""
    known = [[1, d % 2, (d % 2 - d) // 4]]
    for position, (a, b, c, k, e, f, g, h) in enumerate(cubes, 1):
        cuts = (a, b, c, k, e, f, g, h), (a, c, e, g, b, k, f, h), (a, e, b, f, c, g, k, h)
        one, two, three = (  # −det(Mx − Ny), for M = (m n; o p) and N = (r s; t u)
            [n * o - m * p, m * u + p * r - n * t - o * s, s * t - r * u]
            for m, n, o, p, r, s, t, u in cuts
        )
        if position == len(cubes):
            return one in known and two == first and three == [second[0], -second[1], second[2]]
        if one not in known or two not in known or math.gcd(*three) != 1:
            return False
        known.append(three)
    return False


def _character(given: Any, images: dict[str, list[int]], second: list[int], d: int) -> bool:
    """If χ and D/χ are discriminants, (χ/n) is the same on all values n of a form prime to χ."""
    chi, (x, y), point = _exact([given["character"], given["first"], given["second"]])
    theirs = _value(second, *point)
    ours = [
        _value(q, x, y) if name == "identity" else _value(q, y, x) for name, q in images.items()
    ]
    # For D < 0, values of opposite signs tell two forms apart by themselves.
    differ = (
        _kronecker(chi, n) * _kronecker(chi, theirs) < 0 or (d < 0 > n * theirs) for n in ours
    )
    return d != 0 and d % chi == 0 and chi % 4 < 2 and d // chi % 4 < 2 and all(differ)


def _reduced(form: list[int], given: Any, d: int) -> list[int]:
    """Each class of D ≤ 0 or square D has exactly one reduced form."""
    ((r, s), (t, u)), end = matrix, _ = _exact([given["matrix"], given["form"]])
    a, b, c = [-n for n in end] if end[0] < 0 else end
    is_reduced = (
        (-a < b <= a < c or 0 <= b <= a == c) if d < 0 else a == 0 and (d == 0 or 0 < c <= b)
    )
    if r * u - s * t != 1 or _moved(form, matrix) != end or not is_reduced:
        raise ValueError("not a reduction")
    return [*end]


def verify_unit(compact: Any, discriminant: Any, regulator: Any = None) -> bool:
    """Whether a compact product is a unit other than ±1, with that logarithm to within 0.2.

    It does not show that the unit is the least. An ideal is a list of (t, u), for (t + u√D)/2.
    """

    def times(xs: Any, ys: Any) -> Any:
        return [((t * r + d * u * s) // 2, (t * s + u * r) // 2) for t, u in xs for r, s in ys]

    claimed = None if regulator is None else Decimal(str(regulator).replace(" ", ""))
    try:
        d, size = _exact(discriminant), Decimal(0)
        factors = [_exact([f["t"], f["u"], f["d"], f["exponent"]]) for f in _plain(compact)]
        ideal = order = [(2, 0), (d % 2, 1)]
        with localcontext(prec=60 + len(factors)):
            for left, (t, u, n, exponent) in enumerate(factors, 1 - len(factors)):
                scaled = _basis(times(times(ideal, ideal), [(2 * t, 2 * u)]))
                if exponent != 2**-left or any(x % n or y % n for x, y in scaled):
                    return False
                ideal = _basis([(x // n, y // n) for x, y in scaled])
                if ideal[0][0] > 2 * d:  # no true partial product is so large
                    return False
                larger = abs(t) + abs(u) * Decimal(d).sqrt()
                size = (
                    2 * size
                    + ((larger if t * u >= 0 else abs(t * t - d * u * u) / larger) / abs(n)).ln()
                )
            is_that = claimed is None or abs(size - claimed) < Decimal("0.2")
            return d % 4 < 2 and ideal == order and abs(size) > Decimal("0.4") and is_that
    except (ArithmeticError, LookupError, TypeError, ValueError):
        return False


def _basis(vectors: list[tuple[int, int]]) -> list[tuple[int, int]]:
    least = t = u = 0
    for x, y in vectors:
        while y:
            t, u, x, y = x, y, t - u // y * x, u % y
        least = math.gcd(least, x)
    return [(least, 0), ((t if u > 0 else -t) % least, abs(u))]


def _kronecker(a: int, n: int) -> int:
    sign, n = (-1 if a < 0 > n else 1) * (math.gcd(a, n) == 1), abs(n)
    while sign and n > 1:
        if n % 2 == 0:
            sign, n = -sign if a % 8 in (3, 5) else sign, n // 2
        elif (a := a % n) % 2 == 0:
            sign, a = -sign if n % 8 in (3, 5) else sign, a // 2
        else:  # quadratic reciprocity
            sign, a, n = -sign if a % 4 == 3 == n % 4 else sign, n, a
    return sign


def _value(form: list[int], x: int, y: int) -> int:
    return form[0] * x * x + form[1] * x * y + form[2] * y * y


def _moved(form: list[int], matrix: list[list[int]]) -> list[int]:
    (r, s), (t, u) = matrix
    a, c = _value(form, r, t), _value(form, s, u)
    return [a, _value(form, r + s, t + u) - a - c, c]


def _form(given: Any) -> list[int]:
    entries = list(_plain(given))
    if len(entries) != 3 or any(isinstance(entry, list | tuple) for entry in entries):
        raise TypeError("Give each form as three integers, [a, b, c].")
    return [*map(_exact, entries)]


def _plain(value: Any) -> Any:
    """JSON's dicts and lists, from JSON text or from the client's answers."""
    if isinstance(value, str | bytes):
        return json.loads(value, parse_int=Decimal)
    if isinstance(value, list):
        return [asdict(x) if is_dataclass(x) and not isinstance(x, type) else x for x in value]
    return asdict(value) if is_dataclass(value) and not isinstance(value, type) else value


def _exact(value: Any) -> Any:
    """Long integers come as strings, which `int` refuses above 4,300 digits."""
    if isinstance(value, list | tuple):
        return [_exact(item) for item in value]
    number = Decimal(value) if isinstance(value, str) else value
    if int(number) != number:
        raise ValueError("not an integer")
    return int(number)
