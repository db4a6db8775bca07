"""A sketch at its final size, with every label placed. All three formats are written from it."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import Matrix
from service.drawing.labels import Crowded, Label, Spot, beside, inside, place, short_number
from service.drawing.obstacles import Box, Obstacles, Segment
from service.drawing.sketch import Band, Edge, Gap, Sketch, Vector, unsigned
from service.errors import CheckFailed

_FIRST_SCALE, _SCALE_WITH_EDGE_LABELS, _GROWTH = 48.0, 68.0, 1.12
_LARGEST_SCALE = 1000
_MARGIN = 14
_VALUE_SIZES = (16, 16, 14, 12.5, 11)
_EDGE_LABEL_SIZE, _NOTE_SIZE = 9.5, 11


class Region(NamedTuple):
    vector: Vector
    value: int
    label: Label
    water: list[complex]


class Marker(NamedTuple):
    """An arrowhead on an edge."""

    point: complex
    direction: complex


class Geodesic(NamedTuple):
    """The arc at right angles to the rim of a disc, between two points of that rim."""

    start: complex
    end: complex

    def centre(self) -> complex | None:
        """None for a diameter, and for an arc too short or too flat to be told from a line."""
        middle = (self.start + self.end) / 2
        is_curved = abs(middle) > abs(self.start) / 20 and abs(self.start - self.end) > 0.1
        return abs(self.start) ** 2 / middle.conjugate() if is_curved else None


class Disc(NamedTuple):
    """The Poincaré disc around 0, its Farey tessellation, and the form's root or its geodesic."""

    radius: float
    tessellation: list[Geodesic]
    root: complex | None
    geodesic: Geodesic | None


@dataclass
class Picture:
    form: Form
    edges: list[Edge]
    gaps: list[Gap]
    well: complex | None
    band: Band | None
    regions: list[Region] = field(default_factory=list)
    edge_labels: list[Label] = field(default_factory=list)
    arrows: list[Marker] = field(default_factory=list)
    notes: list[Label] = field(default_factory=list)
    origin: Marker | None = None
    low: complex = 0
    high: complex = 0
    disc: Disc | None = None

    def lines(self) -> list[Edge | Gap]:
        return [*self.edges, *self.gaps]


def _chained(segments: list[Segment]) -> list[Segment]:
    """The segments in order along the shore that they form."""
    following = {segment.start: segment for segment in segments}
    ends = {segment.end for segment in segments}
    chain = []
    for first in segments:
        segment = first if first.start not in ends else None
        while segment is not None:
            chain.append(segment)
            segment = following.get(segment.end)
    return chain


def _water(shore: list[Segment], depth: complex) -> list[complex]:
    outline = [shore[0].start, *(segment.end for segment in shore)]
    return outline + ([outline[-1] + depth, outline[0] + depth] if depth else [])


def _add_regions(picture: Picture, obstacles: Obstacles, water_depth: complex) -> None:
    borders: defaultdict[Vector, list[tuple[int, Segment]]] = defaultdict(list)
    values = {}
    for edge in picture.edges:
        borders[edge.left].append((edge.level, Segment(edge.start, edge.end)))
        borders[edge.right].append((edge.level, Segment(edge.end, edge.start)))
        values[edge.left], values[edge.right] = edge.form.a, edge.form.c
    levels = {vector: min(level for level, _ in border) for vector, border in borders.items()}
    for vector in sorted(borders, key=levels.__getitem__):
        level, value = levels[vector], values[vector]
        nearest = _chained([segment for own, segment in borders[vector] if own == level])
        size = _VALUE_SIZES[min(level, len(_VALUE_SIZES) - 1)]
        label = place(short_number(value), size, inside(nearest), obstacles)
        whole = _chained([segment for _, segment in borders[vector]])
        water = _water(whole, water_depth) if value == 0 else []
        picture.regions.append(Region(vector, value, label, water))


def add_edge_labels(picture: Picture, edges: list[Edge], obstacles: Obstacles) -> None:
    for edge in edges:
        b, step = edge.form.b, edge.end - edge.start
        if b:
            direction = step / abs(step) * (1 if b > 0 else -1)
            picture.arrows.append(Marker(edge.start + step / 2, direction))
            obstacles.add_box(Box(edge.start + step / 2, 2, 2))
    for edge in edges:
        spots = beside(Segment(edge.start, edge.end))
        text = short_number(abs(edge.form.b))
        picture.edge_labels.append(place(text, _EDGE_LABEL_SIZE, spots, obstacles))


def mark_origin(picture: Picture, origin: Matrix, obstacles: Obstacles) -> None:
    left, right = unsigned(origin.apply(1, 0)), unsigned(origin.apply(0, 1))
    for edge in picture.edges:
        if {edge.left, edge.right} == {left, right}:
            step = edge.end - edge.start
            direction = step / abs(step) * (1 if edge.left == left else -1)
            picture.origin = Marker(edge.start + step / 2 + direction * abs(step) / 4, direction)
            obstacles.add_box(Box(picture.origin.point, 4, 4))


def frame(picture: Picture) -> None:
    points = [point for edge in picture.edges for point in (edge.start, edge.end)]
    points += [point for region in picture.regions for point in region.water]
    points += [picture.disc.radius * corner for corner in (1 + 1j, -1 - 1j)] if picture.disc else []
    labels = [region.label for region in picture.regions] + picture.edge_labels + picture.notes
    if picture.band is not None:
        bottom = min(min(p.imag for p in points), min(label.centre.imag - 8 for label in labels))
        middle = (picture.band.start + picture.band.end) / 2
        labels.append(Label(picture.band.caption, _NOTE_SIZE, complex(middle, bottom - 16)))
        picture.notes.append(labels[-1])
    for centre, half_width, half_height in (label.box() for label in labels):
        points += [centre + sign * complex(half_width, half_height) for sign in (1, -1)]
    xs, ys = [point.real for point in points], [point.imag for point in points]
    picture.low = complex(min(xs) - _MARGIN, min(ys) - _MARGIN)
    picture.high = complex(max(xs) + _MARGIN, max(ys) + _MARGIN)


def _at_scale(sketch: Sketch, scale: float, edge_labels: bool, origin: Matrix | None) -> Picture:
    band = sketch.band
    picture = Picture(
        sketch.form,
        [replace(edge, start=edge.start * scale, end=edge.end * scale) for edge in sketch.edges],
        [gap._replace(start=gap.start * scale, end=gap.end * scale) for gap in sketch.gaps],
        sketch.well,
        band and band._replace(start=band.start * scale, end=band.end * scale),
    )
    obstacles = Obstacles()
    for line in picture.lines():
        obstacles.add_segment(Segment(line.start, line.end))
    if origin is not None:
        mark_origin(picture, origin, obstacles)
    for gap in picture.gaps:
        text = short_number(gap.turns) + (f" × {gap.letter}" if gap.letter else " turns")
        spots = [Spot(s.origin, s.direction, 0, 30) for s in beside(Segment(gap.start, gap.end))]
        picture.notes.append(place(text, _NOTE_SIZE, spots, obstacles))
    if edge_labels:
        add_edge_labels(picture, picture.edges, obstacles)
    _add_regions(picture, obstacles, sketch.water_depth * scale)
    frame(picture)
    return picture


def develop(sketch: Sketch, edge_labels: bool, origin: Matrix | None) -> Picture:
    """Text keeps its size while the geometry grows, until every label has room."""
    scale = _SCALE_WITH_EDGE_LABELS if edge_labels else _FIRST_SCALE
    while scale < _LARGEST_SCALE:
        try:
            return _at_scale(sketch, scale, edge_labels, origin)
        except Crowded:
            scale *= _GROWTH
    raise CheckFailed("The labels of this drawing find no room. Please report it.")
