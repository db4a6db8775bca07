"""A drawing as data. Points are [x, y], with y upwards."""

from typing import NotRequired, TypeAlias, TypedDict

from service.answers.values import Count, Pair
from service.arithmetic.forms import Form

Point: TypeAlias = tuple[float, float]


class Region(TypedDict):
    """`value` is the form at `vector`."""

    id: Count
    value: int
    vector: Pair
    lake: bool
    position: Point


# `from` is a keyword, which a class could not have as a field.
Edge = TypedDict(
    "Edge",
    {
        "left": Count,
        "right": Count,
        "label": int,
        "river": bool,
        "path": bool,
        "from": Point,
        "to": Point,
    },
)
Gap = TypedDict("Gap", {"from": Point, "to": Point, "turns": int})


class Disc(TypedDict):
    """The Poincaré disc around (0, 0). A geodesic is given by its two ends on the rim."""

    radius: float
    tessellation: list[tuple[Point, Point]]
    root: Point | None
    geodesic: tuple[Point, Point] | None


class Drawing(TypedDict):
    form: Form
    discriminant: int
    regions: list[Region]
    edges: list[Edge]
    gaps: list[Gap]
    well: Point | None
    period: Point | None
    bounds: tuple[Point, Point]
    disc: NotRequired[Disc]
