import math

import pytest

from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import turns_matrix
from service.arithmetic.rivers import walking
from service.arithmetic.rivers.infrastructure import Infrastructure
from tests.support.mathematics import kind


def test_every_bend_is_located_at_its_distance():
    d = 10000121
    bend = kind(d).group().identity
    infrastructure, runs = Infrastructure(d), walking.period(bend, math.isqrt(d), 10**6).runs
    trace = sum(turns_matrix(runs)[::3])
    assert infrastructure.period() == pytest.approx(math.log(int(trace)))
    assert len(runs) > 1000
    positions = []
    for _, (_, _, a, b, c) in zip(runs[2::2], walking.onward(bend, math.isqrt(d)), strict=False):
        positions.append(infrastructure.locate(Form(a, -b, -c)))
    assert positions == sorted(positions)


@pytest.mark.slow
def test_positions_do_not_drift_over_a_long_period():
    assert Infrastructure(936664079266714697089).period() == pytest.approx(
        150296690802.54629, abs=0.001
    )
