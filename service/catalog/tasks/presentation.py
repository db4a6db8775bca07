"""Mathematical objects in the shape that answers give them."""

from service.answers import values
from service.answers.discriminants import ClassGroup
from service.arithmetic.forms import Form, principal_form
from service.arithmetic.reduction.surds import Surd
from service.arithmetic.rivers.words import River
from service.catalog.tasks import rows
from service.store import Row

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


def class_group(row: Row) -> ClassGroup:
    discriminant = row["discriminant"]
    invariants, generators = rows.basis_in(row)
    return {
        "discriminant": discriminant,
        "order": row["class_number"],
        "invariants": invariants,
        "generators": generators,
        "wide": {
            "order": row["wide_class_number"],
            "invariants": rows.split(row["wide_invariants"]),
        },
        "proof": row["proof"],
        "identity": principal_form(discriminant) if discriminant else Form(0, 0, 1),
    }
