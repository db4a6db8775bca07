import math
from collections import Counter

import gmpy2
import pytest

from service.catalog.tasks.discriminants import class_group
from tests.support import second_verifier, slow
from tests.support.certificates import as_json, changed
from tests.support.mathematics import WORKSPACE, kind
from topograph import confirm_group, errors

# These follow from the rest, and only the client's verifier looks at them.
UNSAID = {"wide": None, "identity": None}


def answered(d):
    return as_json(class_group(WORKSPACE, d, certificate=True))


def proved(answer, d):
    try:
        ours = confirm_group(answer, d)
    except errors.Unproved:
        ours = None
    try:
        theirs = second_verifier.group(answer, d)
    except second_verifier.Rejected:
        theirs = None
    assert ours == theirs, answer
    return ours


def test_every_small_group_is_proved():
    for d in slow.discriminants(-500, -1):
        invariants, classes = proved(answered(d), d), slow.primitive_classes(d)
        assert slow.order_census(invariants) == Counter(map(slow.order, classes)), d


@pytest.mark.parametrize(
    "d",
    [
        -3321607,
        -11203620,
        -3 * (5 * 7 * 13 * 17 * 29 * 37 * 41 * 64) ** 2,
        -4 * 614889782588491410,
        -23 * (10**6 + 3) ** 2,
        -(10**24) - 7,
    ],
)
def test_high_ranks_conductors_and_long_primes(d):
    answer = answered(d)
    assert proved(answer, d) == list(map(int, answer["invariants"]))


def test_a_group_that_is_not_the_true_one_is_never_proved():
    for d in (-3299, -5460, -4027, -2379, -(10**20) - 39):
        answer, group = answered(d), kind(d).group()
        true = proved(answer, d)
        generators = [
            group.element(type(group.identity)(*map(int, g))) for g in answer["generators"]
        ]

        def claim(invariants, forms, answer=answer):
            order = math.prod(invariants)
            fields = {"invariants": invariants, "order": order}
            return answer | as_json(fields | {"generators": forms, "wide": fields})

        least = next(p for p in range(2, true[0] + 1) if true[0] % p == 0)
        smaller = [group.power(generators[0], least), *generators[1:]]
        dependent = [group.power(generators[0], true[0] // n) for n in true]
        wrong = [
            claim([true[0] // least, *true[1:]], smaller),
            claim([true[0] * least, *true[1:]], generators),
            claim(true, smaller),
            claim(true[:-1], generators[:-1]),
            answer | {"certificate": None},
            answer | {"certificate": answer["certificate"] | {"primes": []}},
        ]
        if len(true) > 1:
            wrong += [claim(true, dependent), claim([math.prod(true)], generators[:1])]
        assert {str(proved(other, d)) for other in wrong} == {"None"}
        assert proved(answer, d - 4) is None
        assert all(proved(other, d) in (None, true) for other in changed(answer | UNSAID))
        for name in UNSAID:
            for other in changed(answer[name]):
                with pytest.raises(errors.Unproved):
                    confirm_group(answer | {name: other}, d)


def test_where_there_is_no_certificate_the_answer_says_why():
    p = int(gmpy2.next_prime(3 * 10**9))
    q, r = [n for n in range(2 * p + 1, 200 * p, 2 * p) if n % 4 == 1 and gmpy2.is_prime(n)][:2]
    for d, why in ((229, "D < 0"), (0, "D < 0"), (-4 * (q * r) ** 2, "search")):
        answer = answered(d)
        assert (answer["certificate"], why in answer["certificate_omitted"]) == (None, True)
        with pytest.raises(errors.Unproved, match=why):
            confirm_group(answer, d)
