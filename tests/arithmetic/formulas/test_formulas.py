import pytest

from service.arithmetic import formulas
from tests.support import slow
from tests.support.mathematics import kind


def test_every_formula_for_every_small_discriminant():
    names = set()
    for d in slow.discriminants(-400, 400):
        for formula in formulas.evaluate(kind(d), kind(d).class_data(), 12 if abs(d) < 100 else 2):
            names.add(formula.name)
            if formula.exact:
                assert formula.value == formula.expected, (d, formula)
            elif formula.depth is None:
                assert formula.value == pytest.approx(formula.expected, rel=1e-12)
            elif abs(d) < 100:
                assert formula.value == pytest.approx(formula.expected, rel=0.1, abs=0.01)
                assert formula.value < formula.expected
    assert len(names) == 15


def test_formulas_do_not_read_the_known_class_number():
    for d in (-108, 148, 324):
        right = formulas.evaluate(kind(d), kind(d).class_data(), 3)
        misled = formulas.evaluate(kind(d), kind(4 * 9 * 25 * d).class_data(), 3)
        assert [f.value for f in misled] == [f.value for f in right]
