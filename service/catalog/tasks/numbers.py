"""Tasks about numbers and words: continued fractions, rivers and sums of three squares."""

import gmpy2

from service.answers import numbers as answers
from service.arithmetic.class_groups.building.class_data import ClassData
from service.arithmetic.class_numbers.enumeration import COUNTING_BOUND
from service.arithmetic.forms import Form, label
from service.arithmetic.forms.matrices import simplified, turns
from service.arithmetic.formulas import three_squares as squares
from service.arithmetic.integers import Rational
from service.arithmetic.kinds import kind_of
from service.arithmetic.reduction import continued_fractions
from service.arithmetic.reduction.surds import root_of
from service.arithmetic.rivers import words
from service.catalog.tasks import presentation, rows
from service.catalog.tasks.discriminants import stored_row
from service.catalog.tasks.workspace import Coefficients, Workspace, task
from service.errors import InvalidInput, LimitExceeded, NotApplicable


@task()
def continued_fraction(
    workspace: Workspace, real: Rational, imaginary: Rational, form: Coefficients, root: str
) -> answers.ContinuedFraction:
    """Of a root of `form` if there is one, else of real + imaginary·i."""
    if form is None:
        z = continued_fractions.gaussian(gmpy2.mpq(real), gmpy2.mpq(imaginary))
    elif any(form):
        z = root_of(Form(*form), 1 if root == "first" else -1)
    else:
        raise NotApplicable("Roots are defined for every form but [0, 0, 0].")
    terms, period, remainder, matrix = continued_fractions.expand(z, workspace.limits)
    return {
        "terms": terms,
        "period": period,
        "remainder": None if remainder is None else presentation.surd(remainder),
        "path": simplified(turns(terms)),
        "matrix": matrix,
    }


@task()
def form_of_river(workspace: Workspace, word: str, periodic: bool) -> answers.FormOfRiver:
    limits = workspace.limits
    if word.count("LR") + word.count("RL") > limits.max_river_runs:
        raise limits.exceeded("The word has too many runs", "max_river_runs")
    form = words.form_of_necklace(word) if periodic else words.form_of_word(word)
    discriminant = form.discriminant()
    if limits.too_long([discriminant]):
        raise LimitExceeded(limits.too_long_to_return("The discriminant of this river"))
    if periodic:
        form = kind_of(discriminant, limits).canonical(form)
    return {"form": form, "discriminant": discriminant, "label": label(form)}


@task()
def three_squares(workspace: Workspace, n: int) -> answers.ThreeSquares:
    if n < 0:
        raise InvalidInput("A sum of squares is never negative. Give n ≥ 0.")

    def class_data_of(discriminant: int) -> ClassData:
        kind = workspace.kind(discriminant)
        if -discriminant <= COUNTING_BOUND:
            return kind.class_data()
        what = "This n needs the class number of −n or −4n, which"
        workspace.limits.require_digits(discriminant, what, "max_definite_digits")
        return rows.class_data_in(stored_row(workspace, kind))

    total, primitive, proof = squares.three_squares(n, class_data_of)
    return {"n": n, "count": total, "primitive_count": primitive, "proof": proof}
