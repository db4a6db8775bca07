"""Holding an answer to its certificate, for the question that the caller meant."""

import math
from typing import Any

from . import characters, cubes, groups, ideals, matrices, periods, reduced
from .composition import identity
from .forms import IMAGES, Question
from .reading import callers_integer, field, integer, integers, items, plain, require

# For each type of certificate, its check and the verdict that it proves.
_TYPES = {
    "matrix": (matrices.check, True),
    "cubes": (cubes.check, True),
    "character": (characters.check, False),
    "reduced": (reduced.check, False),
    "period": (periods.check, False),
    "ideals": (ideals.check, False),
}


def proved_by(certificate: Any, question: Question) -> bool:
    """The verdict that it proves."""
    require(question.has_like_forms(), "the forms differ in discriminant or content")
    certificate = plain(certificate)
    require(field(certificate, "type") in list(_TYPES), "the type of certificate is not known")
    check, verdict = _TYPES[certificate["type"]]
    check(certificate, question)
    return verdict


def _plainly_differ(question: Question) -> bool:
    """By discriminant, content or sign. In the wide sense a form may change its sign."""
    if not question.has_like_forms():
        return True
    # For D ≤ 0, a + c has the sign of every value that is not 0.
    (a, _, c), (other_a, _, other_c) = question.first, question.second
    have_opposite_signs = question.discriminant <= 0 and (a + c) * (other_a + other_c) < 0
    return have_opposite_signs and question.sense != "wide"


def _certificate_of(answer: dict[str, Any]) -> Any:
    why = answer.get("certificate_omitted")
    advice = f"the service says: {why[:300]}" if isinstance(why, str) else "ask for one"
    require(answer.get("certificate") is not None, f"it has no certificate; {advice}")
    return answer["certificate"]


def confirmed_verdict(answer: Any, first: Any, second: Any, sense: str) -> bool:
    """Whether the forms are equivalent, once the answer has proved it."""
    if sense not in IMAGES:
        raise ValueError(f"Choose a sense of {', '.join(IMAGES)}.")
    question, answer = Question.of(first, second, sense), plain(answer)
    verdict = field(answer, "equivalent")
    require(isinstance(verdict, bool), "its verdict is neither true nor false")
    require(
        answer.get("sense", sense) == sense,
        f"it is for another sense than {sense}; pass the one that you asked for",
    )
    if _plainly_differ(question):
        require(not verdict, "it says yes, but the discriminants, contents or signs differ")
        return False
    require(proved_by(_certificate_of(answer), question) == verdict, "it proves the other verdict")
    if answer.get("matrix") is not None:
        matrices.check(answer, question)
    return verdict


def confirmed_group(answer: Any, discriminant: Any) -> list[int]:
    """The invariants of the class group, once the answer has proved them under GRH."""
    discriminant, answer = callers_integer(discriminant), plain(answer)
    most_bits = 64 + 2 * discriminant.bit_length()

    def group_in(record: Any) -> list[int]:
        found = [integer(n, most_bits) for n in items(field(record, "invariants"), most_bits)]
        order = integer(field(record, "order"), most_bits)
        require(math.prod(found) == order, "its order is not the product of its invariants")
        return found

    require(integer(field(answer, "discriminant"), most_bits) == discriminant, "its D is another")
    certificate, invariants = _certificate_of(answer), group_in(answer)
    if answer.get("wide") is not None:
        require(group_in(answer["wide"]) == invariants, "its wide group is another")
    if answer.get("identity") is not None:
        stated = integers(answer["identity"], 3, most_bits)
        require(stated == identity(discriminant), "its identity is not the principal form")
    generators = [integers(g, 3, most_bits) for g in items(field(answer, "generators"), most_bits)]
    groups.check(certificate, invariants, generators, discriminant)
    return invariants
