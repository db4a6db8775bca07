"""A picture as a LaTeX document of one page, whose tikzpicture can be pasted into a paper."""

from collections.abc import Iterable, Iterator

from service.drawing import style
from service.drawing.labels import Label
from service.drawing.picture import Picture

_POINTS_PER_UNIT = 0.7
_LARGEST_PAGE = 8000  # points; TeX's dimensions end at 16,383
_MATHEMATICS = str.maketrans({"−": "-", "…": r"{\ldots}"})
_PROSE = str.maketrans({"…": r"\ldots{}", "×": r"$\times$"})

_OPENING = r"""\documentclass{article}
\usepackage{tikz}
\newsavebox{\topograph}
\begin{document}
\begin{lrbox}{\topograph}"""
_CLOSING = r"""\end{lrbox}
% Makes the page as large as the picture.
\pdfpagewidth=\wd\topograph \pdfpageheight=\ht\topograph \hoffset=-1in \voffset=-1in
\shipout\box\topograph
\end{document}
"""


def _body(picture: Picture, unit: float) -> Iterator[str]:
    def at(point: complex) -> str:
        return f"({point.real * unit:.2f},{point.imag * unit:.2f})"

    def fill(colour: str, points: Iterable[complex]) -> str:
        return rf"\fill[topo{colour}] {' -- '.join(map(at, points))} -- cycle;"

    def line(colour: str, width: float, start: complex, end: complex, extra: str = "") -> str:
        options = f"topo{colour}, line width={width * unit:.2f}pt{extra}"
        return rf"\draw[{options}] {at(start)} -- {at(end)};"

    def node(colour: str, label: Label, text: str) -> str:
        options = f"topo{colour}, scale={label.size * unit / 10:.3f}"
        return rf"\node[{options}] at {at(label.centre)} {{{text}}};"

    for name, colour in style.COLOURS.items():
        yield rf"\definecolor{{topo{name}}}{{HTML}}{{{colour.upper()}}}"
    yield rf"\useasboundingbox {at(picture.low)} rectangle {at(picture.high)};"
    band = picture.band
    if band is not None and band.is_period:
        low, high = complex(band.start, picture.low.imag), complex(band.end, picture.high.imag)
        yield rf"\fill[topoband] {at(low)} rectangle {at(high)};"
    yield from (fill("lake", region.water) for region in picture.regions if region.water)
    for part in picture.lines():
        if part.on_path:
            yield line("path", style.PATH_WIDTH, part.start, part.end)
    for edge in sorted(picture.edges, key=lambda edge: edge.is_river):
        colour, width = ("river", style.RIVER_WIDTH) if edge.is_river else ("ink", style.EDGE_WIDTH)
        yield line(colour, width, edge.start, edge.end)
    for gap in picture.gaps:
        colour, width = ("river", 3) if gap.is_river else ("ink", 2)
        yield line(colour, width, gap.start, gap.end, f", dash pattern=on 0pt off {7 * unit:.2f}pt")
    yield from (fill("ink", style.arrowhead(arrow, style.ARROW_SIZE)) for arrow in picture.arrows)
    if picture.origin is not None:
        yield fill("accent", style.arrowhead(picture.origin, style.ORIGIN_SIZE))
    if picture.well is not None:
        yield rf"\fill[topoaccent] (0,0) circle[radius={style.WELL_RADIUS * unit:.2f}pt];"
    values = [region.label for region in picture.regions]
    for colour, labels in (("ink", values), ("accent", picture.edge_labels)):
        yield from (
            node(colour, label, f"${label.text.translate(_MATHEMATICS)}$") for label in labels
        )
    yield from (node("note", n, rf"\itshape {n.text.translate(_PROSE)}") for n in picture.notes)


def render(picture: Picture) -> str:
    size = picture.high - picture.low
    unit = min(_POINTS_PER_UNIT, _LARGEST_PAGE / max(size.real, size.imag))
    lines = [
        _OPENING,
        r"\begin{tikzpicture}[x=1pt, y=1pt, line cap=round, inner sep=0pt]",
        *_body(picture, unit),
        r"\end{tikzpicture}",
        _CLOSING,
    ]
    return "\n".join(lines)
