"""Gauss's and Zagier's reductions for non-square D > 0.

Away from the river both repeat q → q|L⁻ᵏS, which expands a root as a minus continued fraction.
Two identities, both up to sign, let them skip ahead without changing where they stop:

    (L⁻²S)ⁿ = L⁻¹ R⁻ⁿ L
    L^−k₁ S … L^−kₙ S = L^−t₀ R^−t₁ … R^−tᵣ L,   the t being the regular continued fraction
"""

from service.arithmetic import effort
from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import IDENTITY, MIRROR, Path, path_matrix, turns
from service.arithmetic.reduction import Reduction
from service.arithmetic.reduction.euclid import shared_turns
from service.arithmetic.reduction.river import surd_floor

_SHORTEST_JUMP = 8


class _Walk:
    def __init__(self, form: Form, discriminant: int, root: int) -> None:
        self.form, self.matrix = form, IDENTITY
        self.steps: Path = []
        self._discriminant, self._root = discriminant, root

    def take(self, steps: Path) -> None:
        effort.checkpoint()
        matrix = path_matrix(steps)
        self.form, self.matrix = self.form.transform(matrix), self.matrix @ matrix
        self.steps += steps

    def skip_descent(self, direction: int) -> None:
        """Take all the steps L^(direction·k) S on which both roots agree."""
        seen = self.form if direction > 0 else self.form.mirror()
        terms, matrix = shared_turns(seen, self._discriminant)
        if terms:
            if direction < 0:
                matrix = MIRROR @ matrix @ MIRROR
            self.form, self.matrix = self.form.transform(matrix), self.matrix @ matrix
            self.steps += turns(direction * term for term in terms)
            self.take([("L", -direction)])

    def skip_twos(self, direction: int, run: int) -> bool:
        """Take most of a run of steps L^(2·direction) S at once; False if it is short.

        The run circles one region. Its neighbours are a + bj + cj², and the reduction can only
        end where they change sign, so the jump stops short of that.
        """
        seen = self.form if direction > 0 else self.form.mirror()
        b, c = seen.b + 2 * seen.a, seen.a + seen.b + seen.c
        for crossing in (surd_floor(-b, self._root, 2 * c), surd_floor(b, self._root, -2 * c)):
            if crossing >= -2:
                run = min(run, crossing - 2)
        if run < _SHORTEST_JUMP:
            return False
        self.take([("L", direction), ("R", direction * run), ("L", -direction)])
        return True

    def minus_step(self, direction: int, sign: int) -> None:
        """Apply L^(direction·k) S, for k = ⌈w⌉ and w = (−direction·b + sign·√D)/2a."""
        a, b, c = self.form if direction > 0 else self.form.mirror()
        k = surd_floor(-sign * b, self._root, sign * 2 * a) + 1
        if k == 2:
            # The run has ⌊1/(w − 1)⌋ steps.
            run = surd_floor(sign * (b + 2 * a), self._root, -sign * 2 * (a + b + c))
            if self.skip_twos(direction, run):
                return
        self.take([("L", direction * k), ("S", 1)])


def zagier(form: Form, discriminant: int, root: int) -> Reduction:
    """Theorem 7.5: the first Z-reduced form that Zagier's step meets.

    >>> zagier(Form(5, -6, -3), 96, 9).form
    Form(a=8, b=16, c=5)
    """
    walk = _Walk(form, discriminant, root)
    if not form.is_zagier_reduced():
        walk.skip_descent(-1)
    while not walk.form.is_zagier_reduced():
        walk.minus_step(-1, 1)
    return Reduction(walk.form, walk.matrix, walk.steps)


def gauss(form: Form, discriminant: int, root: int) -> Reduction:
    """Theorem 7.3: the first G-reduced form that Gauss's step S·Lᵏ meets.

    The walk holds q|S, on which that step is a minus step whose direction is the sign of −c.

    >>> gauss(Form(5, -6, -3), 96, 9).form
    Form(a=-3, b=6, c=5)
    """
    walk = _Walk(form, discriminant, root)
    walk.take([("S", 1)])
    if not form.is_gauss_reduced():
        walk.skip_descent(-1 if walk.form.a > 0 else 1)
    while not Form(walk.form.c, -walk.form.b, walk.form.a).is_gauss_reduced():
        if walk.form.a > 0:
            walk.minus_step(-1, -1)
        else:
            walk.minus_step(1, 1)
    walk.take([("S", -1)])
    return Reduction(walk.form, walk.matrix, walk.steps)
