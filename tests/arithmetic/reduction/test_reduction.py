import random
from fractions import Fraction

import pytest
from hypothesis import given

from service.arithmetic.forms import Form
from service.arithmetic.forms.matrices import IDENTITY, Matrix, path_matrix, simplified
from service.arithmetic.reduction import euclid
from tests.support import slow
from tests.support.mathematics import box, forms, kind, long_matrix, matrices

CLASSICAL = {
    "gauss": (slow.gauss_step, slow.gauss_reduced),
    "zagier": (slow.zagier_step, slow.zagier_reduced),
}


def proved(form, method="auto"):
    reduced, matrix, steps = kind(form).reduce_by(method, form)
    path = simplified(steps)
    assert slow.det(matrix) == 1
    assert slow.act(form, matrix) == reduced
    assert slow.same_up_to_sign(slow.path_product(path), matrix)
    return reduced, matrix, path


@pytest.mark.parametrize(
    ("form", "reduced", "path"),
    [
        ((47, -36, 7), (2, 2, 3), [("R", 2), ("L", 1), ("S", 1)]),
        ((42, 22, 3), (2, 2, 3), [("L", -1), ("R", 1), ("L", 2), ("R", 1)]),
        ((13, -60, 63), (0, 18, 7), list(zip("LRLRLRLR", (2, 1, -1, 1, 2, 1, 1, 2), strict=True))),
    ],
)
def test_the_papers_paths(form, reduced, path):
    assert proved(Form(*form))[::2] == (reduced, path)


def test_every_small_form():
    for form in box(9):
        reduced, matrix, path = proved(form)
        assert kind(form).is_reduced(reduced)
        if kind(form).name == "indefinite":
            assert slow.canonical(reduced) == slow.canonical(form)
        else:
            assert reduced == slow.canonical(form)
        if kind(form).is_reduced(form):
            assert (reduced, matrix, path) == (form, IDENTITY, [])


@given(forms, matrices)
def test_any_form_reduces(form, matrix):
    assert slow.canonical(proved(form.transform(matrix))[0]) == slow.canonical(form)


def test_no_floating_point_square_root():
    assert proved(Form(1, 0, -12803670798473145526212263673856))[0].is_simply_reduced()


@pytest.mark.parametrize("method", CLASSICAL)
def test_classical_methods_stop_where_single_steps_do(method):
    generator = random.Random(1)
    seeds = [q for q in box(5) if kind(q).name == "indefinite"]
    seeds += [Form(1, 40, -1), Form(-1, 61, 3), Form(700, 1, -1), Form(-3, 100, -2)] * 100
    for index, seed in enumerate(seeds):
        path = [(letter, generator.randint(-30, 30)) for letter in "LRLR"[: index % 5]]
        if index % 50 == 0:
            path = [("L", -1), ("S", index % 100 // 50)]
            seed = seed.transform(long_matrix(120, index))
        form = seed.transform(path_matrix(path))
        reduced, matrix, _ = proved(form, method)
        expected, expected_matrix = slow.iterate(tuple(map(int, form)), *CLASSICAL[method])
        assert reduced == expected
        assert slow.same_up_to_sign(matrix, expected_matrix)


@pytest.mark.parametrize("method", CLASSICAL)
@pytest.mark.parametrize("seed", [(1, 1, -1), (-1, 10**40, 1), (3, 10**40, -1)])
def test_runs_of_ten_to_the_forty_take_one_step(method, seed):
    for sign in (1, -1):
        path = [("R", sign * 10**40), ("L", sign * 10**40), ("R", sign * 10**39)]
        reduced, _, path = proved(Form(*seed).transform(path_matrix(path)), method)
        assert CLASSICAL[method][1](reduced)
        assert len(path) < 100


@pytest.mark.parametrize(
    "seed",
    [(2, 2, 3), (1, 1, 1), (-1, 0, -1), (0, 0, 4), (0, 18, 7), (5, -6, -3), (1, 0, 10**300 + 1)],
)
@pytest.mark.parametrize("digits", [100, 700])
def test_half_gcd_follows_the_same_path_as_single_steps(seed, digits, monkeypatch):
    for shift in (0, -(10**50)):
        form = Form(*seed).transform(long_matrix(digits).adjugate() @ Matrix(1, shift, 0, 1))
        fast = proved(form)
        with monkeypatch.context() as patch:
            patch.setattr(euclid, "_PLAIN_BITS", 10**9)
            assert proved(form) == fast


def test_long_rational_expansions():
    generator = random.Random(2)
    for size in (300, 1000, 3000):
        terms = [generator.choice((1, 1, 2, 7, 10 ** generator.randint(1, 4))) for _ in range(size)]
        terms[0], terms[size // 2], terms[-1] = -4, 10**900, 2
        x = Fraction(terms[-1])
        for term in reversed(terms[:-1]):
            x = term + 1 / x
        assert euclid.rational_terms(x.numerator, x.denominator) == terms
        assert euclid.rational_terms(-6 * x.numerator, -6 * x.denominator) == terms
