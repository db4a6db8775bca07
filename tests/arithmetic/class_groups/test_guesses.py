"""Class numbers that are guessed and then proved, and powers that PARI takes."""

import random
from types import SimpleNamespace

import pytest

from service.arithmetic import effort
from service.arithmetic.class_groups import Group
from service.arithmetic.class_groups.building import class_data, narrow_groups
from service.arithmetic.class_groups.operations import DefiniteGroup
from service.arithmetic.class_numbers import volumes
from service.arithmetic.class_numbers.errors import WrongOrder
from service.arithmetic.class_numbers.orders import order_of
from service.arithmetic.forms import Form
from service.arithmetic.integers import pari
from tests.support import slow
from tests.support.discriminants import SORTS, troublesome
from tests.support.mathematics import kind


@pytest.mark.parametrize("sign", [1, -1])
def test_against_pari(sign):
    methods = []
    for sort in SORTS:
        for d in troublesome(sort, sign, range(9, 16 if sign > 0 else 19)):
            known, theirs = kind(d).class_data(), pari.library()(d).quadclassunit()
            assert known.wide_invariants == [int(n) for n in theirs[1]]
            assert (known.proof == "grh") == (abs(known.fundamental_discriminant) > 2 * 10**9)
            methods.append(known.method)
    assert methods.count("bounds") > len(methods) / 4


def test_a_guess_gives_the_generators_that_counting_gives():
    for d in (d for d in range(10**8 + 1, 10**8 + 40) if d % 4 < 2):
        guessed, counted = kind(d).class_data(), narrow_groups.by_counting(d)
        assert (guessed.basis, guessed.all) == (counted.basis, counted.all)


def test_no_subgroup_is_built_for_a_wrong_guess():
    for d in slow.discriminants(-250, -3):
        group, h = DefiniteGroup(d), kind(d).class_data().primitive
        for guess in (n for n in range(1, 36) if h % n):
            with pytest.raises(WrongOrder):
                class_data.require_orders(group, class_data.basis_of(group, d, order_of(d), guess))


@pytest.mark.parametrize("d", [-(10**15) - 91, 10**12 + 61])
def test_a_guess_needs_no_job(d):
    with effort.Budget(60):
        assert kind(d).class_data().method == "bounds"


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("bits", "exponent_bits"), [(600, 600), (30, 10_000)])
def test_a_long_power_is_that_of_plain_squaring(sign, bits, exponent_bits):
    generator = random.Random(bits)
    form = Form(2, 1, generator.getrandbits(bits))
    group, exponent = DefiniteGroup(form.discriminant()), generator.getrandbits(exponent_bits)
    wanted = Group.power(group, form, sign * exponent)
    assert group.power(form, sign * exponent) == wanted
    assert group.power(group.identity, sign * exponent) == group.identity
    with effort.Budget(60, is_last_resort=True):
        assert group.power(form, sign * exponent) == wanted


def test_loading_the_bounds_does_not_use_up_a_budget(monkeypatch):
    clock, own = [0.0], volumes.volumes_of
    monkeypatch.setattr(effort, "time", SimpleNamespace(thread_time=lambda: clock[-1]))
    monkeypatch.setattr(volumes, "volumes_of", lambda given: clock.append(5.0) or own(given))
    with effort.Budget(1):
        effort.checkpoint()
        assert kind(-(10**8) - 7).class_data().method == "bounds"
