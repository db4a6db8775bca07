"""Drawn topographs: one layout, written as data, SVG or TikZ."""

from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import IDENTITY
from service.arithmetic.kinds import Definite, Kind
from service.drawing import disc, radial
from service.drawing.cores import LAYOUTS
from service.drawing.extension import extend_to
from service.drawing.paths import PathEdges
from service.drawing.picture import Picture, develop
from service.drawing.sketch import Sketch


def draw(
    form: Form,
    kind: Kind,
    depth: int | None = None,
    center: str = "core",
    path: bool = False,
    edge_labels: bool = False,
    layout: str = "tree",
) -> Picture:
    """`depth` is how many edges the drawing reaches from its well, river, lakes or form."""
    if layout == "disc":
        return disc.draw(
            form, kind, 4 if depth is None else max(1, depth), center, path, edge_labels
        )
    sketch = Sketch(form)
    if center == "form":
        radial.around_edge(sketch, IDENTITY, 3 if depth is None else depth)
    else:
        usual = 4 if isinstance(kind, Definite) else 3
        LAYOUTS[kind.name](sketch, kind, usual if depth is None else depth, path)
    if path:
        reduction = kind.reduce(form)
        extend_to(sketch, reduction.matrix if center == "form" else IDENTITY)
        path_edges = PathEdges(reduction.steps)
        for edge in sketch.edges:
            edge.on_path = edge in path_edges
        ends = {point for edge in sketch.edges if edge.on_path for point in (edge.start, edge.end)}
        sketch.gaps = [gap._replace(on_path={gap.start, gap.end} <= ends) for gap in sketch.gaps]
    return develop(sketch, edge_labels, IDENTITY if path or center == "form" else None)
