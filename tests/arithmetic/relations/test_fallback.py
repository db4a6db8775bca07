"""Where a search can stand in for the sieve, a sieve that fails changes no answer."""

from itertools import islice

import pytest

from service.arithmetic.class_groups import tabled
from service.arithmetic.classes.equivalence import canonical, compare
from service.arithmetic.forms import principal_form
from service.arithmetic.relations import building, cache
from service.arithmetic.relations.descent import Descent
from service.arithmetic.relations.errors import TooFewRelations
from tests.support.discriminants import split_forms
from tests.support.mathematics import kind, kinds


def fail(*_):
    raise TooFewRelations


def answers(d):
    with cache.kept_in(None):
        known, group = kind(d).class_data(), kind(d).group()
        first, second = islice(split_forms(d), 20, 22)
        exponents = [n // 3 for n in known.basis.invariants]
        target = tabled.product(group, known.basis.generators, exponents)
        assert kind(d).logarithm(known.basis, target) == exponents
        far = group.power(group.element(first), known.primitive * 10**9)
        return (
            (known.basis.invariants, known.wide_invariants),
            [canonical(form, kinds()) for form in (first, second)],
            [compare(f, principal_form(d), "proper", False, kinds()).reason for f in (first, far)],
        )


@pytest.mark.slow
@pytest.mark.parametrize("failing", [(building, "_sieved"), (Descent, "factor")])
@pytest.mark.parametrize("d", [10**17 + 21, 10**17 + 161, -(10**18) - 31])
def test_the_answers_stay(d, failing, monkeypatch):
    expected = answers(d)
    monkeypatch.setattr(*failing, fail)
    assert answers(d) == expected
