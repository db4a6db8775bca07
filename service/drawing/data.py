"""A picture as plain data, for programs that draw it their own way."""

from service.answers.drawings import Drawing, Point
from service.drawing.picture import Picture


def _point(point: complex) -> Point:
    return round(float(point.real), 2) + 0.0, round(float(point.imag), 2) + 0.0


def render(picture: Picture) -> Drawing:
    ids = {region.vector: index for index, region in enumerate(picture.regions)}
    band = picture.band
    drawing: Drawing = {
        "form": picture.form,
        "discriminant": picture.form.discriminant(),
        "regions": [
            {
                "id": ids[region.vector],
                "value": region.value,
                "vector": region.vector,
                "lake": region.value == 0,
                "position": _point(region.label.centre),
            }
            for region in picture.regions
        ],
        "edges": [
            {
                "left": ids[edge.left],
                "right": ids[edge.right],
                "label": edge.form.b,
                "river": edge.is_river,
                "path": edge.on_path,
                "from": _point(edge.start),
                "to": _point(edge.end),
            }
            for edge in picture.edges
        ],
        "gaps": [
            {"from": _point(gap.start), "to": _point(gap.end), "turns": gap.turns}
            for gap in picture.gaps
        ],
        "well": None if picture.well is None else _point(picture.well),
        "period": _point(complex(band.start, band.end)) if band and band.is_period else None,
        "bounds": (_point(picture.low), _point(picture.high)),
    }
    if disc := picture.disc:
        drawing["disc"] = {
            "radius": round(disc.radius, 2),
            "tessellation": [(_point(start), _point(end)) for start, end in disc.tessellation],
            "root": None if disc.root is None else _point(disc.root),
            "geodesic": (_point(disc.geodesic.start), _point(disc.geodesic.end))
            if disc.geodesic
            else None,
        }
    return drawing
