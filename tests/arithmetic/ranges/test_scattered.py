import dataclasses
import random
from itertools import islice

import pytest

from service.arithmetic.class_groups.building.class_data import split_prime_classes
from service.arithmetic.class_numbers.orders import order_of
from service.arithmetic.class_numbers.volumes import volumes_of
from service.arithmetic.integers import pari
from service.arithmetic.ranges import bulk, scattered
from service.arithmetic.ranges.scattered.steps import ShortRiver
from service.arithmetic.rivers.distances import unit_near
from service.arithmetic.rivers.infrastructure import Infrastructure
from tests.support import slow
from tests.support.mathematics import kind


def unrelated(sign, digits, count):
    generator = random.Random(sign * digits)
    sizes = (generator.randrange(10 ** (digits - 1), 10**digits) for _ in range(5 * count))
    found = [sign * n for n in sizes if sign * n % 4 < 2 and not slow.is_square(sign * n)]
    return found[:count]


SMALL = [d for d in slow.discriminants(-1200, 1200) if not slow.is_square(d)]
HIGH_RANKS = [-3321607, -4447704, -5460 * 49, 32009, 62501, 4 * 3 * 5 * 7 * 11 * 13 * 17 * 19]
EDGES = [-bulk.LARGEST, bulk.LARGEST, bulk.LARGEST - 3, 10**12 + 4, 5 * 2**36, -3 * 210**4]


@pytest.mark.parametrize(
    "discriminants",
    [
        SMALL,
        HIGH_RANKS + EDGES,
        *(unrelated(sign, digits, 25) for sign in (1, -1) for digits in (6, 9, 10, 12)),
    ],
    ids=lambda discriminants: str(discriminants[0]),
)
def test_they_get_what_single_requests_get(discriminants):
    found = dict(scattered.class_data_of(discriminants))
    assert len(found) >= 0.9 * len(discriminants)
    for d, known in found.items():
        assert known == dataclasses.replace(kind(d).class_data(), method="bounds")


@pytest.mark.parametrize("digits", [3, 5, 7, 9, 12])
def test_regulators_and_norms_are_paris(digits):
    """Short tables make giant steps begin early, so that periods end at every place in them."""
    for d in set(unrelated(1, digits, 150)):
        logarithm = float(pari.library()(d).quadclassunit()[3])
        norm = unit_near(d, logarithm).norm
        period = logarithm * (1 if norm > 0 else 2)
        for likely in (period, 30 * period):
            river = ShortRiver(d, likely)
            assert (river.period(), river.norm) == (pytest.approx(period, abs=1e-5), norm)


@pytest.mark.parametrize("digits", [4, 7, 9, 12])
def test_the_compiled_search_finds_what_the_plain_one_finds(digits):
    for d in [*unrelated(1, digits, 20), bulk.LARGEST - 3]:
        plain, group = Infrastructure(d), kind(d).group()
        river = ShortRiver(d, plain.period())
        for form in islice(split_prime_classes(group, d), 4):
            for power in (form, group.power(form, 2), group.power(form, 12)):
                wanted, found = plain.locate(power), river.locate(power)
                assert (found is None) == (wanted is None)
                gap = abs((found or 0) - (wanted or 0))
                assert min(gap, river.period() - gap) < 1e-3


def test_no_volume_passes_its_bound():
    sample = SMALL + [d for s in (1, -1) for n in (5, 8, 9, 11) for d in unrelated(s, n, 100)]
    fields = [d for d in sample if order_of(d).conductor == 1]
    for d, volume in zip(fields, volumes_of(fields), strict=True):
        number, _, _, regulator = pari.library()(d).quadclassunit()[:4]
        true = int(number) * (2 * float(regulator) if d > 0 else 1)
        assert true <= volume.most, d
        assert volume.proof == ("unconditional" if abs(d) <= 2 * 10**9 else "grh")


@pytest.mark.parametrize("error", [1 / 3, 1 / 2, 2, 3])
def test_a_wrong_guess_is_left_to_the_other_methods(monkeypatch, error):
    right = scattered._guess
    monkeypatch.setattr(scattered, "_guess", lambda *given: round(right(*given) * error))
    assert not list(scattered.class_data_of([4 * 79, 4 * 235, 10**10 + 4]))
