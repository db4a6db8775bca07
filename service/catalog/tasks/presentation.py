"""Mathematical objects in the shape that answers give them."""

from service.answers import values
from service.arithmetic.reduction.surds import Surd
from service.arithmetic.rivers.words import River

_LONGEST_WORD = 10_000


def river(value: River | None) -> values.River | None:
    if value is None:
        return None
    length = value.length()
    word = value.word() if length <= _LONGEST_WORD else None
    return {"periodic": value.periodic, "length": length, "runs": value.runs, "word": word}


def surd(value: Surd) -> values.Surd:
    return {
        "text": value.text(),
        "real": value.real(),
        "imaginary": value.imaginary(),
        "p": value.p,
        "q": value.q,
        "d": value.d,
        "r": value.r,
    }
