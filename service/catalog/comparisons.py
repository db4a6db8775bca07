"""Tasks that compare forms: one pair, many pairs, or a list sorted into classes."""

from collections.abc import Iterable
from typing import Any

from service.arithmetic import effort
from service.arithmetic.equivalence import canonical, compare
from service.arithmetic.forms import Form, label
from service.arithmetic.integers import decimal
from service.arithmetic.kinds import Kinds
from service.catalog.workspace import Answer, Coefficients, Workspace, task
from service.errors import CheckFailed, InvalidInput, LimitExceeded, Problem
from service.notation.forms import parse_form
from service.notation.spreadsheets import distinct_names, inert, write_csv
from service.notation.tables import Row, read_table

_CSV_COLUMNS = ("form", "discriminant", "canonical", "label", "error")


def _verdict(first: Form, second: Form, sense: str, with_matrix: bool, kinds: Kinds) -> Answer:
    reason, matrix = compare(first, second, sense, with_matrix, kinds)
    answer: Answer = {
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
) -> Answer:
    return _verdict(Form(*first), Form(*second), sense, matrix, Kinds(workspace.limits))


@task()
def equivalence_batch(workspace: Workspace, pairs: list[Any], sense: str, matrix: bool) -> Answer:
    kinds, digits, results = Kinds(workspace.limits), workspace.limits.max_digits, []
    for index, pair in enumerate(pairs):
        if index % 16 == 0:
            effort.report(index, len(pairs))
        try:
            if not isinstance(pair, list) or len(pair) != 2:
                raise InvalidInput("A pair is a list of two forms, as in [[47,-36,7], [42,22,3]].")
            first, second = parse_form(pair[0], digits), parse_form(pair[1], digits)
            results.append(_verdict(first, second, sense, matrix, kinds))
        except Problem as problem:
            results.append({"error": problem.document()})
    return {"results": results}


def _classified(workspace: Workspace, rows: list[Row]) -> list[Answer]:
    """In the order given, though worked by discriminant, so that equal ones share their search."""
    kinds = Kinds(workspace.limits)
    results: list[Answer] = [{} for _ in rows]
    readable = []
    for index, (form, _) in enumerate(rows):
        if isinstance(form, Problem):
            results[index] = {"error": form.document()}
        else:
            readable.append((form.discriminant(), index, form))
    for done, (discriminant, index, form) in enumerate(sorted(readable)):
        if done % 16 == 0:
            effort.report(done, len(readable))
        try:
            least = canonical(form, kinds)
            if least.discriminant() != discriminant:
                raise CheckFailed("A canonical form failed its check. Please report it.")
            results[index] = {
                "form": form,
                "discriminant": discriminant,
                "canonical": least,
                "label": label(least),
            }
        except Problem as problem:
            results[index] = {"error": problem.document()}
    return results


def _csv_cells(result: Answer) -> list[str]:
    if "error" in result:
        return ["", "", "", "", inert(result["error"]["detail"])]
    form, least = (f"[{','.join(map(decimal, result[key]))}]" for key in ("form", "canonical"))
    return [form, decimal(result["discriminant"]), least, result["label"], ""]


def _classify(
    workspace: Workspace, names: list[str], rows: list[Row], as_csv: bool
) -> Answer | str:
    results = _classified(workspace, rows)
    if as_csv:
        header = [*_CSV_COLUMNS, *distinct_names(map(inert, names), _CSV_COLUMNS)]
        body: Iterable[list[str]] = (
            [*_csv_cells(result), *map(inert, row.others)]
            for result, row in zip(results, rows, strict=True)
        )
        return write_csv([header, *body])
    if names:
        names = distinct_names(names)
        for result, row in zip(results, rows, strict=True):
            result["columns"] = dict(zip(names, row.others, strict=True))
    labels = {result["label"] for result in results if "label" in result}
    return {"results": results, "class_count": len(labels)}


@task()
def classify(workspace: Workspace, forms: list[Any], as_csv: bool) -> Answer | str:
    rows = []
    for item in forms:
        try:
            rows.append(Row(parse_form(item, workspace.limits.max_digits), []))
        except Problem as problem:
            rows.append(Row(problem, []))
    return _classify(workspace, [], rows, as_csv)


@task()
def classify_table(workspace: Workspace, text: str, as_csv: bool) -> Answer | str:
    table, most = read_table(text, workspace.limits.max_digits), workspace.settings.max_batch
    rows = []
    for row in table.rows:
        rows.append(row)
        if len(rows) > most:
            raise LimitExceeded.of("The file has too many lines", "max_batch", most)
    if rows and all(isinstance(row.form, Problem) for row in rows):
        assert isinstance(rows[0].form, Problem)
        raise rows[0].form
    return _classify(workspace, table.names, rows, as_csv)
