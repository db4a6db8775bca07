"""The part of a topograph that is drawn, with its geometry. Points are complex, with y up."""

from dataclasses import dataclass, field
from typing import NamedTuple

from service.arithmetic import effort
from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import Matrix, step_matrix

Vector = tuple[int, int]

LEFT, RIGHT = step_matrix("L", 1), step_matrix("R", 1)
TURN = {"L": LEFT, "R": RIGHT}
OTHER_TURN = {"L": RIGHT, "R": LEFT}


def unsigned(vector: Vector) -> Vector:
    """v and −v name one region."""
    x, y = vector
    return (x, y) if (x, y) > (0, 0) else (-x, -y)


@dataclass
class Edge:
    """The form q|matrix, drawn from `start` to `end` with the region a on its left.

    `level` counts edges from the core, and decides how large its labels are.
    """

    matrix: Matrix
    form: Form
    start: complex
    end: complex
    level: int
    on_path: bool = False

    @property
    def left(self) -> Vector:
        return unsigned((self.matrix.alpha, self.matrix.gamma))

    @property
    def right(self) -> Vector:
        return unsigned((self.matrix.beta, self.matrix.delta))

    @property
    def is_river(self) -> bool:
        return self.form.a > 0 > self.form.c or self.form.a < 0 < self.form.c


class Tip(NamedTuple):
    """An outermost edge. Beyond `exit`, in `direction`, nothing else is drawn."""

    edge: Edge
    exit: complex
    direction: complex


class Gap(NamedTuple):
    """Turns that are left out, drawn dotted."""

    start: complex
    end: complex
    turns: int
    letter: str | None
    is_river: bool
    on_path: bool = False


class Band(NamedTuple):
    """A stretch of the x axis with a caption: one period, or a note that it is longer."""

    start: float
    end: float
    caption: str
    is_period: bool = True


@dataclass
class Sketch:
    form: Form
    edges: list[Edge] = field(default_factory=list)
    tips: list[Tip] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    well: complex | None = None
    band: Band | None = None
    # Where a lake lies beside a straight shore, how far its water reaches from it.
    water_depth: complex = 0

    def add(self, matrix: Matrix, start: complex, end: complex, level: int) -> Edge:
        if len(self.edges) % 32 == 0:
            effort.checkpoint()
        self.edges.append(Edge(matrix, self.form.transform(matrix), start, end, level))
        return self.edges[-1]
