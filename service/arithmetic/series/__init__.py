"""The paper's series over the vertices of a topograph, cut at a depth.

Away from its well, river or lakes a topograph is a forest in which everything grows. A tree is
given by its first edge [a, b, c], directed outwards with signs dropped, and labels are divided by
√|D|. Each level only adds positive numbers, so floating point loses nothing to cancellation.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

import gmpy2
import numpy as np
from numpy.typing import NDArray

from service.arithmetic import effort
from service.arithmetic.forms import Form
from service.arithmetic.integers import rational
from service.arithmetic.limits import Limits
from service.arithmetic.rivers.words import River
from service.arithmetic.series.special_functions import half_eisenstein, w1, w2

Labels: TypeAlias = NDArray[np.float64]
Term = Callable[[Labels, Labels, Labels], Labels]

_BLOCK = 2**13
# Finding a tree, in exact integers, takes as long as summing this many vertices.
_TERMS_PER_TREE = 64
# A label beyond this makes its term vanish; clamping it keeps ∞·0 out of the sums.
_EXTREME = 1e150


class Series(NamedTuple):
    partial_sum: float
    limit: float
    terms: int


def require_terms(trees: int, depth: int, limits: Limits) -> None:
    if depth > 60 or trees * (2**depth + _TERMS_PER_TREE) > limits.max_series_terms:
        raise limits.exceeded("The series has too many terms at this depth", "max_series_terms")


def _scaled(edges: Sequence[tuple[int, int, int]], discriminant: int) -> Labels:
    if max(map(max, edges), default=0).bit_length() < 400 > discriminant.bit_length():
        return np.array(edges, dtype=np.float64).reshape(-1, 3) / math.sqrt(abs(discriminant))
    scale = gmpy2.sqrt(gmpy2.mpfr(abs(discriminant)))
    labels = np.array([[float(gmpy2.mpfr(n) / scale) for n in edge] for edge in edges])
    return np.clip(labels.reshape(-1, 3), 1 / _EXTREME, _EXTREME)


def _forest_sum(edges: Labels, levels: int, term: Term) -> tuple[float, int]:
    """The sum of `term` over the first `levels` vertices up each tree, and how many there are."""
    if levels <= 0:
        return 0.0, 0
    count = len(edges) * (2**levels - 1)
    pending = [(edges[start : start + _BLOCK].T, levels) for start in range(0, len(edges), _BLOCK)]
    sums, done = [], 0
    with np.errstate(over="ignore", under="ignore"):
        while pending:
            (a, b, c), remaining = pending.pop()
            sums.append(float(term(a, b, c).sum()))
            done += len(a)
            effort.report(done, count)
            if remaining > 1:
                ahead = a + b + c
                halves = [np.array([a, b + 2 * a, ahead]), np.array([ahead, b + 2 * c, c])]
                if len(a) < _BLOCK:
                    halves = [np.hstack(halves)]
                pending += [(half, remaining - 1) for half in halves]
    return math.fsum(sums), count


def _region_term(order: int) -> Term:
    def term(a: Labels, b: Labels, c: Labels) -> Labels:
        ahead = a + b + c
        inverse = 1 / (a * c * ahead)
        return inverse if order == 1 else (a + c + ahead) * inverse * inverse

    return term


def _edge_term(order: int) -> Term:
    def term(a: Labels, b: Labels, c: Labels) -> Labels:
        inverse = 1 / (b * (b + 2 * a) * (b + 2 * c))
        return inverse if order == 1 else (b + 2 * (a + c) + inverse / 3) * inverse * inverse

    return term


def well_sum(
    wells: Sequence[Form], discriminant: int, order: int, depth: int, limits: Limits
) -> Series:
    """Theorem 9.1: 4π or 24π for each topograph of these positive reduced forms.

    >>> round(well_sum([Form(1, 1, 1)], -3, 2, 10, LIMITS).partial_sum / math.pi, 2)
    24.0
    """
    require_terms(4 * len(wells), depth, limits)
    centres, trees = [], []
    for a, b, c in wells:
        b = abs(b)
        third = a - b + c
        if b == 0:
            trees.append((a, 0, c))
        else:
            centres.append((a, c, third))
            trees += [(a, b, c), (a, 2 * a - b, third), (c, 2 * c - b, third)]
    term = _region_term(order)
    # An edge well is two trees back to back, whose first vertices are at distance 0.
    flat, flat_count = _forest_sum(
        _scaled([edge for edge in trees if edge[1] == 0] * 2, discriminant), depth + 1, term
    )
    sloped, sloped_count = _forest_sum(
        _scaled([edge for edge in trees if edge[1]], discriminant), depth, term
    )
    r, s, t = _scaled(centres, discriminant).T
    with np.errstate(over="ignore", under="ignore"):
        inverse = 1 / (r * s * t)
        central = inverse if order == 1 else (r + s + t) * inverse * inverse
    return Series(
        flat + sloped + float(central.sum()),
        len(wells) * (4 if order == 1 else 24) * math.pi,
        flat_count + sloped_count + len(centres),
    )


def bank_edges(start: Form, river: River) -> Iterator[tuple[int, int, int]]:
    """The edge that leaves the river at each turn, from the simple form `start` on."""
    a, b, c = start
    for letter, count in river.runs:
        for step in range(count):
            if step % 4096 == 0:
                effort.checkpoint()
            ahead = a + b + c
            if letter == "L":
                yield -ahead, -b - 2 * c, -c
                b, c = b + 2 * a, ahead
            else:
                yield a, b + 2 * a, ahead
                a, b = ahead, b + 2 * c


def bank_sum(
    edges: Iterator[tuple[int, int, int]], discriminant: int, order: int, depth: int
) -> tuple[float, int]:
    """Theorems 9.2 and 9.3: over river vertices and the trees that grow from them.

    River edges count as √D. One period of a primitive topograph gives 2·log ε_D.

    >>> edges = bank_edges(Form(1, -1, -1), River(True, [("L", 1), ("R", 1)]))
    >>> round(bank_sum(edges, 5, 2, 10)[0], 3)
    1.925
    """
    sums, count = [], 0
    while block := [edge for _, edge in zip(range(_BLOCK), edges, strict=False)]:
        labels = _scaled(block, discriminant)
        inverse = 1 / labels[:, 1]
        total, terms = _forest_sum(labels, depth, _edge_term(order))
        sums += [total, float((inverse if order == 1 else inverse + inverse**3 / 3).sum())]
        count += terms + len(block)
    return math.fsum(sums), count


def shore_sum(m: int, shores: Sequence[int], order: int, depth: int) -> tuple[float, int]:
    """Over the trees along lake shores whose regions run c, c + m, c + 2m, … for c in `shores`."""
    total, count = 0.0, 0
    for k in range(depth - 1):
        edges = [(c + k * m, 2 * c + (2 * k + 1) * m, c + (k + 1) * m) for c in shores]
        part, terms = _forest_sum(_scaled(edges, m * m), depth - 1 - k, _edge_term(order))
        total, count = total + part, count + terms
    return total, count


def lake_correction(m: int, lakes: Sequence[int], order: int) -> float:
    """Theorems 9.4 and 9.6: what the vertices on the two lakes contribute.

    >>> round(lake_correction(18, [7], 1), 6)
    -0.100931
    """
    if order == 1:
        return sum(w1(rational(r, m)) for r in lakes)
    return (sum(w2(rational(r, m)) for r in lakes) + 1) / 3


def eisenstein_sum(s: float, depth: int, limits: Limits) -> Series:
    """Corollary 9.9: Σ (a + c)⁻ˢ over one period of the primitive topograph of D = 0.

    >>> [round(value, 3) for value in eisenstein_sum(4, 8, LIMITS)[:2]]
    [1.066, 1.066]
    """
    require_terms(1, depth, limits)
    total, count = _forest_sum(np.array([[1.0, 2.0, 1.0]]), depth, lambda a, _, c: (a + c) ** -s)
    return Series(1 + total, half_eisenstein(s), 1 + count)
