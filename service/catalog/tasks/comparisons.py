"""Tasks that compare forms: one pair, or many."""

from typing import Any

from service.answers import forms as answers
from service.answers.jobs import Failure, problem_answer
from service.arithmetic import effort
from service.arithmetic.forms import Form
from service.arithmetic.kinds import Kinds
from service.arithmetic.kinds.equivalence import compare
from service.catalog.tasks.workspace import Coefficients, Workspace, task
from service.errors import InvalidInput, Problem
from service.notation.forms import parse_form


def _verdict(
    first: Form, second: Form, sense: str, with_matrix: bool, kinds: Kinds
) -> answers.Verdict:
    reason, matrix = compare(first, second, sense, with_matrix, kinds)
    answer: answers.Verdict = {
        "equivalent": reason is None,
        "sense": sense,
        "matrix": matrix,
        "reason": reason,
        "proof": "unconditional",
    }
    if reason is None and with_matrix and matrix is None:
        answer["matrix_omitted"] = kinds.limits.too_long_to_return("The matrix")
    return answer


@task()
def equivalence(
    workspace: Workspace, first: Coefficients, second: Coefficients, sense: str, matrix: bool
) -> answers.Verdict:
    return _verdict(Form(*first), Form(*second), sense, matrix, Kinds(workspace.limits))


@task()
def equivalence_batch(
    workspace: Workspace, pairs: list[Any], sense: str, matrix: bool
) -> answers.Verdicts:
    kinds, digits = Kinds(workspace.limits), workspace.limits.max_digits
    results: list[answers.Verdict | Failure] = []
    for index, pair in enumerate(pairs):
        if index % 16 == 0:
            effort.report(index, len(pairs))
        try:
            if not isinstance(pair, list) or len(pair) != 2:
                raise InvalidInput("A pair is a list of two forms, as in [[47,-36,7], [42,22,3]].")
            first, second = parse_form(pair[0], digits), parse_form(pair[1], digits)
            results.append(_verdict(first, second, sense, matrix, kinds))
        except Problem as problem:
            results.append({"error": problem_answer(problem)})
    return {"results": results}
