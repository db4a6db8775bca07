"""Primes, polynomials, ideals and matrices, in words."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from service.cli.wording.listing import assumptions, fields, shown
from service.notation.printing import sum_of

if TYPE_CHECKING:
    from service.answers.discriminants import ClassPolynomial
    from service.answers.equations import Conjugacy, IdealFactors
    from service.answers.forms import Genus

_DIFFERENCES = {
    "trace": "their traces differ",
    "determinant": "their determinants differ",
    "forms": "their forms {} and {} are not equivalent",
}


def genus(answer: "Genus") -> Iterator[str]:
    yield from fields(dict(answer))
    if "decides" in answer:
        claim = "exactly when" if answer["decides"] else "only if, but not whenever,"
        yield f"A prime that does not divide D is represented {claim} it has one of these residues."


def class_polynomial(answer: "ClassPolynomial") -> Iterator[str]:
    """As gp and Sage read it."""
    powers = [f"x^{k}" for k in range(answer["degree"], 1, -1)] + ["x", ""]
    pairs = zip(answer["coefficients"], powers, strict=True)
    yield sum_of(answer["coefficients"], ["*" * (abs(n) != 1 and x != "") + x for n, x in pairs])


def ideal_factors(answer: "IdealFactors") -> Iterator[str]:
    factors = answer["factors"]
    powers = (f["text"] + f"^{f['exponent']}" * (f["exponent"] > 1) for f in factors)
    yield " * ".join(powers) or "(1), the whole order"
    for factor in factors:
        principal = {True: "is", False: "is not", None: "may be"}[factor["principal"]]
        yield f"  {factor['text']} has norm {shown(factor['norm'])}, and {principal} principal"
    yield from assumptions(answer)


def conjugacy(answer: "Conjugacy") -> Iterator[str]:
    group = f"{answer['group'].upper()}(Z)"
    if answer["reason"]:
        why = _DIFFERENCES[answer["reason"]].format(*map(shown, answer["forms"]))
        yield f"Not conjugate in {group}: {why}."
    elif answer["matrix"]:
        yield f"Conjugate in {group}: first*P = P*second for P = {shown(answer['matrix'])}."
    else:
        yield f"Conjugate in {group}. The matrix is too long to print."
    yield from assumptions(answer)
