import math
import random
import shutil
import subprocess
from itertools import combinations, product
from xml.etree import ElementTree

import pytest

from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import path_matrix, simplified
from service.drawing import data, draw, svg, tikz
from tests.support import slow
from tests.support.mathematics import box, kind, long_matrix

NAMED = [
    *[(2, 1, 4), (1, 1, 1), (1, 0, 1), (-2, 1, -4), (5, -6, -3), (0, 18, 7), (0, 1, 0), (0, 0, 1)],
    *[(47, -36, 7), (503851, 442423, 97121), (0, 0, 0), (-9, 12, -4), (13, -60, 63)],
    *[(1, 10**40, -1), (0, 10**40, 10**20 + 1), (953, 5477225451, -356484220)],
    Form(5, -6, -3).transform(long_matrix(300)),
]


def picture(form, **options):
    return draw(Form(*form), kind(tuple(form)), **options)


def turn(p, q, r):
    cross = (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])
    return (cross > 1) - (cross < -1)


def crossing(one, other):
    (p, q), (r, s) = one, other
    return turn(p, q, r) * turn(p, q, s) < 0 and turn(r, s, p) * turn(r, s, q) < 0


def corners(label):
    centre, width, height = label.box()
    return [
        (centre.real + i * width, centre.imag + j * height)
        for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1))
    ]


def assert_clean(form, drawn):
    plain = data.render(drawn)
    regions, lines = (
        plain["regions"],
        [(e["from"], e["to"]) for e in plain["edges"] + plain["gaps"]],
    )
    assert not any(crossing(*pair) for pair in combinations(lines, 2))
    assert len({tuple(point) for line in lines for point in line}) == len(lines) + 1  # one tree
    for region in regions:
        assert slow.value(form, *region["vector"]) == region["value"]
    for edge in plain["edges"]:
        left, right = regions[edge["left"]], regions[edge["right"]]
        assert abs(slow.det((left["vector"], right["vector"]))) == 1
        assert slow.disc((left["value"], edge["label"], right["value"])) == slow.disc(form)
        assert edge["river"] == (left["value"] * right["value"] < 0)
    labels = [
        corners(label)
        for label in [r.label for r in drawn.regions] + drawn.edge_labels + drawn.notes
    ]
    for (low, _, high, _), (other_low, _, other_high, _) in combinations(labels, 2):
        assert any(high[i] <= other_low[i] or other_high[i] <= low[i] for i in (0, 1))
    for points, line in product(labels, lines):
        assert not crossing(points[::2], line)
        assert not crossing(points[1::2], line)
    return plain


@pytest.mark.parametrize("form", NAMED, ids=range(len(NAMED)))
def test_nothing_crosses_or_overlaps(form):
    for center, path in product(("core", "form"), (False, True)):
        assert_clean(form, picture(form, center=center, path=path, edge_labels=path))
    for depth in (0, 1, 2):
        assert_clean(form, picture(form, depth=depth, path=True))


def test_the_deepest_drawings():
    for form in ((2, 1, 4), (1, 1, -1), (0, 2, 1)):
        assert_clean(form, picture(form, depth=6))


def visited_edges(form):
    matrix, edges = ((1, 0), (0, 1)), []
    steps = [
        (letter, k // abs(k))
        for letter, k in simplified(kind(form).reduce(form).steps)
        for _ in range(abs(k))
    ]
    for step in [("L", 0), *steps]:
        matrix = slow.times(matrix, slow.path_product([step]))
        edges.append(frozenset(max(v, (-v[0], -v[1])) for v in zip(*matrix, strict=True)))
    return edges


def test_the_path_is_marked_from_the_form_to_its_reduction():
    generator = random.Random(5)
    for seed in box(3)[::2]:
        form = seed.transform(path_matrix([(c, generator.randint(-3, 3)) for c in "LRLR"]))
        for center in ("core", "form"):
            plain = assert_clean(form, picture(form, path=True, depth=2, center=center))
            drawn = {
                frozenset(
                    plain["regions"][edge[side]]["vector"] for side in ("left", "right")
                ): edge["path"]
                for edge in plain["edges"]
            }
            visited = visited_edges(form)
            assert {edge for edge, marked in drawn.items() if marked} == set(visited) & set(drawn)
            assert visited[0] in drawn
            assert visited[-1] in drawn


@pytest.mark.parametrize("form", [(5, -6, -3), (-3, 6, 5), (0, 18, 7), (503851, 442423, 97121)])
def test_the_river_runs_left_to_right_with_positive_regions_above(form):
    plain = data.render(picture(form))
    for edge in plain["edges"]:
        if edge["river"]:
            assert edge["from"][0] < edge["to"][0]
            assert plain["regions"][edge["left"]]["value"] > 0
    for region in plain["regions"]:
        assert region["value"] * region["position"][1] >= 0


def test_one_period_is_marked():
    plain = data.render(picture((503851, 442423, 97121)))
    start, end = plain["period"]
    assert sum(start < edge["to"][0] < end for edge in plain["edges"] if edge["river"]) == 14


def test_the_well_is_at_the_centre():
    plain = data.render(picture((47, -36, 7)))
    nearest = sorted(plain["regions"], key=lambda region: math.hypot(*region["position"]))
    assert (plain["well"], sorted(region["value"] for region in nearest[:3])) == ((0, 0), [2, 3, 3])


def test_shortening_shows():
    text = svg.render(picture((1, 10**40, -1)))
    assert "100…000" in text
    assert "999…996 × L" in text


def test_svg_is_well_formed_and_holds_every_value():
    for form in NAMED:
        drawn = picture(form, path=True)
        shown = [
            node.text for node in ElementTree.fromstring(svg.render(drawn)).findall(".//{*}text")
        ]
        assert shown[: len(drawn.regions)] == [region.label.text for region in drawn.regions]


@pytest.mark.parametrize("form", [(47, -36, 7), (13, -60, 63), (1, 10**40, -1)])
@pytest.mark.slow
def test_tikz_compiles(form, tmp_path, needs):
    needs(shutil.which("pdflatex"), "pdflatex")
    found = subprocess.run(["kpsewhich", "tikz.sty"], capture_output=True, check=False).stdout
    needs(found, "TikZ")
    (tmp_path / "t.tex").write_text(
        tikz.render(picture(form, path=True, edge_labels=True)), "ascii"
    )
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "t.tex"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        stdin=subprocess.DEVNULL,
    )
    assert "(1 page" in run.stdout, run.stdout[-800:]
