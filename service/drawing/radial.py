"""Layouts on rings around a centre: a well, or any one edge."""

import cmath
import math
from itertools import accumulate

from service.arithmetic.forms.matrices import Matrix, S
from service.drawing.sketch import LEFT, RIGHT, Sketch, Tip

_SHRINK = 0.8


def _grow(
    sketch: Sketch,
    matrix: Matrix,
    start: complex,
    angle: float,
    spread: float,
    radii: list[float],
    level: int,
) -> None:
    """An edge out to the next ring, and all beyond it, within `spread` either side of `angle`."""
    direction = cmath.rect(1, angle)
    edge = sketch.add(matrix, start, radii[0] * direction, level)
    if len(radii) == 1:
        sketch.tips.append(Tip(edge, edge.end + 0.5 * direction, direction))
        return
    for turn, side in ((LEFT, 1), (RIGHT, -1)):
        _grow(
            sketch,
            matrix @ turn,
            edge.end,
            angle + side * spread / 2,
            spread / 2,
            radii[1:],
            level + 1,
        )


def _radii(inner: float, depth: int) -> list[float]:
    """Deep drawings are larger, so that their outermost edges keep a readable length."""
    first = max(1.0, 0.7 / _SHRINK ** (depth - 1))
    return list(accumulate((first * _SHRINK**level for level in range(depth)), initial=inner))[1:]


def around_vertex(sketch: Sketch, outward: Matrix, depth: int) -> None:
    """Centred on the vertex that the edge `outward` leaves. That edge points up."""
    behind = outward @ S
    for third, matrix in enumerate((outward, behind @ RIGHT, behind @ LEFT)):
        angle = math.pi / 2 + third * 2 * math.pi / 3
        _grow(sketch, matrix, 0, angle, math.pi / 3, _radii(0, max(depth, 1)), 1)


def around_edge(sketch: Sketch, centre: Matrix, depth: int) -> None:
    """Centred on an edge, which points right."""
    depth = max(depth, 1)
    half = _radii(0, depth)[0] * 0.55
    sketch.add(centre, -half, half, 0)
    for matrix, end, angle in ((centre, half, 0.0), (centre @ S, -half, math.pi)):
        for turn, side in ((LEFT, 1), (RIGHT, -1)):
            _grow(
                sketch,
                matrix @ turn,
                end,
                angle + side * math.pi / 4,
                math.pi / 4,
                _radii(half * 0.8, depth),
                1,
            )
