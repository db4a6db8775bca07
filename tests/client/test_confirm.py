"""`confirm` gives the true verdict or raises, whatever the answer claims."""

import itertools
import json

import pytest

from tests.support.http import ask
from topograph import confirm, errors

SENSES = ("proper", "improper", "gl2", "wide")
FORMS = [
    *([2, 1, 3], [3, -1, 2], [2, -1, 3], [-2, -1, -3], [1, 1, 6], [1, 0, 5], [2, 2, 3]),
    *([1, 0, -3], [-1, 0, 3], [1, 4, 1], [2, 2, -1], [1, 0, 3], [2, 2, 2]),
    *([0, 5, 1], [0, 5, 2], [0, 5, 3], [0, 0, 1], [1, 2, 1], [-1, 0, 0], [0, 0, 2], [0, 0, 0]),
]


def answered(client, first, second, sense="proper"):
    return ask(client, "equivalence", first=first, second=second, sense=sense, certificate=True)


@pytest.mark.parametrize("sense", SENSES)
def test_a_true_verdict_is_confirmed_and_its_opposite_never(client, sense):
    pairs = list(itertools.product(FORMS, repeat=2))
    answers = ask(client, "equivalence/batch", pairs=pairs, sense=sense, certificate=True)
    for pair, answer in zip(pairs, answers["results"], strict=True):
        assert confirm(answer, *pair, sense) is answer["equivalent"]
        assert confirm(json.dumps(answer), *pair, sense=sense) is answer["equivalent"]
        with pytest.raises(errors.Unproved):
            confirm(answer | {"equivalent": not answer["equivalent"]}, *pair, sense)


def test_an_answer_proves_nothing_about_another_question(client):
    pair = [2, 1, 3], [3, -1, 2]
    yes = answered(client, *pair)
    for answer, forms in (
        (yes, ([2, 1, 3], [1, 1, 6])),
        (yes | {"certificate": None}, pair),
        (yes | {"matrix": [[1, 0], [0, 1]]}, pair),
        (yes | {"equivalent": "true"}, pair),
        (yes | {"certificate": {"type": "matrix"}}, pair),
        (answered(client, [2, 1, 3], [1, 1, 6]), pair),
        (answered(client, [2, 1, 3], [2, -1, 3], "gl2"), ([2, 1, 3], [2, -1, 3])),
        ({"equivalent": False, "reason": "discriminant"}, pair),
        ({"equivalent": False, "reason": "sign"}, ([1, 0, -2], [-1, 0, 2])),
        ({"error": {}}, pair),
        ("<html>", pair),
    ):
        with pytest.raises(errors.Unproved):
            confirm(answer, *forms)


def test_a_form_as_text_gets_advice():
    with pytest.raises(TypeError, match="three integers"):
        confirm({"equivalent": True}, "3,13,-5", [1, 0, 1])
