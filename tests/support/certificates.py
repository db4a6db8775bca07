"""Answers with certificates as plain JSON, and both verifiers' opinion of them."""

import copy
import json

from service.arithmetic.forms import Form
from service.catalog.tasks.comparisons import _verdict
from service.notation import exact_json
from tests.support import second_verifier
from tests.support.mathematics import kinds
from topograph import confirm, errors


def as_json(answer):
    return json.loads(exact_json.encode(answer, "string"))


def verdict(first, second, sense="proper", known=None):
    return as_json(_verdict(Form(*first), Form(*second), sense, True, True, known or kinds()))


def proved(answer, first, second, sense="proper"):
    """The verdict, or None if it is not proved. The two verifiers must agree."""
    first, second = list(map(int, first)), list(map(int, second))
    try:
        ours = confirm(answer, first, second, sense)
    except errors.Unproved:
        ours = None
    try:
        theirs = second_verifier.verdict(answer, first, second, sense)
    except second_verifier.Rejected:
        theirs = None
    assert ours is theirs, (first, second, sense, answer)
    return ours


def changed(value, others=lambda n: [n + 1]):
    """Every copy with one number changed."""
    if isinstance(value, str):
        yield from map(str, others(int(value))) if value.lstrip("-").isdigit() else []
    elif isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            for other in changed(value[key], others):
                copied = copy.copy(value)
                copied[key] = other
                yield copied
