"""A chain of cubes that proves two forms equivalent, however far apart on their river they lie.

Each cube but the last squares a form that is known to be principal, and so doubles the distance
reached. The last multiplies the first form by the principal form at the right distance.
"""

from collections.abc import Sequence

from service.arithmetic import effort
from service.arithmetic.forms import Form, principal_form
from service.arithmetic.forms.cubes import Cube, cube_of
from service.arithmetic.forms.matrices import MIRROR, Matrix, step_matrix
from service.arithmetic.integers import isqrt
from service.arithmetic.rivers.distances import Jump, Real, precise
from service.arithmetic.rivers.walking import meet, to_bend
from service.errors import CheckFailed

_FAILED = "A certificate failed its check, so the answer is withheld. Please report it."


def _mirrored(matrix: Matrix) -> Matrix:
    return MIRROR @ matrix @ MIRROR


def _with_third(cube: Cube, start: Form, matrix: Matrix) -> Cube:
    """For a cube whose Q₃ is a translate of `start`: the one whose Q₃ is start|matrix."""
    shift = (start.b - cube.form(2).b) // (2 * start.a)
    return cube.transform(2, step_matrix("L", shift) @ matrix)


def by_matrix(first: Form, matrix: Matrix) -> list[Cube]:
    """One cube, as long as the matrix, which proves first ∼ first|matrix."""
    cube = cube_of(principal_form(first.discriminant()), first)
    return [_with_third(cube, first.mirror(), _mirrored(matrix))]


def by_distance(first: Form, second: Form, distance: Real) -> list[Cube]:
    """For reduced forms, the second of which lies about that far along the river of the first."""
    discriminant = first.discriminant()
    with precise(discriminant):
        legs = Jump(discriminant, distance).legs()
    known, cubes = principal_form(discriminant), []
    for left, (start, _, matrix, end) in zip(reversed(range(len(legs))), legs, strict=True):
        # A cube gives the inverse of a product, so every other leg is walked in the mirror.
        if left % 2:
            start, matrix, end = start.mirror(), _mirrored(matrix), end.mirror()
        cubes.append(_with_third(cube_of(known, known), start, matrix))
        known = end
    last, root = cube_of(known, first), isqrt(discriminant)
    near, to_near = to_bend(last.form(2), discriminant, root)
    goal, to_goal = to_bend(second.mirror(), discriminant, root)
    meeting = meet(near, goal, root, 256 + 64 * discriminant.bit_length())
    if isinstance(meeting, bool):
        raise CheckFailed(_FAILED)
    return [*cubes, last.transform(2, to_near @ meeting.matrix() @ to_goal.adjugate())]


def between(cubes: list[Cube], to_first: Matrix, to_second: Matrix) -> list[Cube]:
    """From a proof for first|to_first and second|to_second, one for first and second."""
    last = cubes[-1].transform(1, to_first.adjugate())
    return [*cubes[:-1], last.transform(2, _mirrored(to_second.adjugate()))]


def check(cubes: Sequence[Cube], first: Form, second: Form) -> None:
    """As a sceptic would, from the cubes alone."""
    known = {principal_form(first.discriminant())}
    for cube in cubes[:-1]:
        effort.checkpoint()
        if not {cube.form(0), cube.form(1)} <= known or cube.form(2).content() != 1:
            raise CheckFailed(_FAILED)
        known.add(cube.form(2))
    last = cubes[-1]
    if last.form(0) not in known or (last.form(1), last.form(2)) != (first, second.mirror()):
        raise CheckFailed(_FAILED)
