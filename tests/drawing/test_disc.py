import cmath
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from service.arithmetic.forms import Form
from service.drawing import data, draw, svg, tikz
from tests.support import slow
from tests.support.mathematics import box, kind, long_matrix

FAR = Form(5, -6, -3).transform(long_matrix(400))


def disc(form, **options):
    return draw(Form(*form), kind(tuple(form)), layout="disc", **options)


def in_half_plane(point, radius):
    w = complex(*point) / radius / 1j
    return 1j * (1 + w) / (1 - w)


def test_values_stand_at_their_cusps_and_the_river_crosses_what_the_geodesic_crosses():
    for form in [*box(2), Form(5, -6, -3), Form(13, -60, 63)]:
        drawn = data.render(disc(form, center="form", depth=3))
        radius, geodesic = drawn["disc"]["radius"], drawn["disc"]["geodesic"]
        for region in drawn["regions"]:
            x, y = region["vector"]
            cusp = 1j * complex(x, -y) / complex(x, y)
            assert region["value"] == slow.value(form, x, y)
            assert abs(cmath.phase(complex(*region["position"]) / cusp)) < 0.01
        assert (geodesic is not None) == (slow.disc(form) > 0)
        if slow.disc(form) < 0:
            z = in_half_plane(drawn["disc"]["root"], radius)
            assert (abs(slow.value(form, z, 1)) < 0.01, z.imag > 0) == (True, True)
        elif not slow.is_square(slow.disc(form)):
            low, high = sorted(cmath.phase(complex(*end)) for end in geodesic)
            for edge, arc in zip(drawn["edges"], drawn["disc"]["tessellation"], strict=True):
                assert edge["river"] == (
                    sum(low < cmath.phase(complex(*end)) < high for end in arc) == 1
                )


@pytest.mark.parametrize(
    "form", [(47, -36, 7), (-1, 0, -1), (0, 0, 0), (0, 18, 7), (1, 10**400, -1), FAR], ids=range(6)
)
def test_every_option_draws(form):
    for center, depth in (("core", 6), ("form", 0), ("form", 4)):
        picture = disc(form, center=center, depth=depth, path=True, edge_labels=True)
        assert "nan" not in svg.render(picture)
        assert ElementTree.fromstring(svg.render(picture)).find(".//*[@class='farey']") is not None
        assert center != "core" or (picture.well is not None) == (slow.disc(form) < 0)


@pytest.mark.slow
def test_latex_takes_it(tmp_path, needs):
    needs(shutil.which("pdflatex"), "pdflatex")
    for form in ((5, -6, -3), (47, -36, 7)):
        (tmp_path / "disc.tex").write_text(tikz.render(disc(form, depth=5, edge_labels=True)))
        command = ["pdflatex", "-halt-on-error", "disc.tex"]
        assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0
