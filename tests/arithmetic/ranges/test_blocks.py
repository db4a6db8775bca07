import dataclasses
from collections import Counter

import pytest

from service.arithmetic.integers import pari
from service.arithmetic.ranges import blocks, bulk
from tests.support import slow
from tests.support.mathematics import kind

# The first of these tests compiles the loop.
pytestmark = pytest.mark.slow


def in_bulk(first, last, monkeypatch):
    monkeypatch.setattr(bulk, "_is_worth_a_block", lambda *_: True)
    return dict(bulk.class_data_in_bulk(slow.discriminants(first, last)))


@pytest.mark.parametrize(
    ("first", "width", "stride"),
    [
        (-4000, 8000, 1),
        (-120_000, 20_000, 31),
        (-3321607 - 1000, 2000, 25),
        (-(10**9) - 300, 600, 15),
        (10**7, 4000, 67),
        (10**9 - 60, 120, 5),
    ],
)
@pytest.mark.thorough
def test_a_block_gives_what_single_requests_and_pari_give(first, width, stride, monkeypatch):
    found = in_bulk(first, first + width, monkeypatch)
    wanted = [d for d in slow.discriminants(first, first + width) if not slow.is_square(d)]
    assert len(found) == len(wanted)
    for d in list(found)[::stride]:
        assert found[d] == dataclasses.replace(kind(d).class_data(), method=found[d].method)
        assert found[d].wide_invariants == [int(n) for n in pari.library()(d).quadclassunit()[1]]


@pytest.mark.thorough
def test_published_tables(monkeypatch):
    fields = {
        d: known for d, known in in_bulk(-10_000, -1, monkeypatch).items() if known.conductor == 1
    }
    counts = Counter(known.primitive for known in fields.values())
    assert [counts[h] for h in range(1, 6)] == [9, 18, 16, 54, 25]
    assert (
        max(
            d
            for d, known in fields.items()
            if [n % 3 for n in known.basis.invariants[:2]] == [0, 0]
        )
        == -3299
    )


@pytest.mark.thorough
def test_a_wrong_count_is_left_to_the_other_methods():
    import numpy as np

    from service.arithmetic.ranges.blocks import counting

    for d, size in ((-3299, 3), (-3299, 81), (-3299, 54), (136, 100)):
        assert not list(counting.with_groups([d], np.array([size]), np.array([0]), "count"))


@pytest.mark.thorough
def test_only_a_large_range_waits_for_the_compiler(monkeypatch):
    monkeypatch.setattr(blocks, "seconds_to_load", lambda: blocks._COMPILING_SECONDS)
    monkeypatch.setattr(bulk, "_seconds_forgone", 0)
    block = list(slow.discriminants(-10_000, -1))
    assert not bulk._is_worth_a_block(block, 1)
    assert bulk._is_worth_a_block(block, 100)
    assert any(bulk._is_worth_a_block(block, 1) for _ in range(100))


@pytest.mark.thorough
def test_compiled_code_is_found_without_numba(monkeypatch):
    in_bulk(-100, -1, monkeypatch)
    assert blocks._is_compiled()
