"""The class groups of a list of discriminants: looked up, or computed together and stored."""

import base64
from collections.abc import Sequence
from typing import Any

from service.answers.discriminants import Groups, GroupSummary
from service.answers.jobs import Failure, problem_answer
from service.arithmetic import effort
from service.arithmetic.ranges import bulk
from service.catalog.tasks import presentation, rows
from service.catalog.tasks.workspace import Workspace, task
from service.errors import LimitExceeded, Problem
from service.notation import doubts
from service.notation.discriminants import parse_discriminant
from service.notation.files import discriminant_lists
from service.notation.spreadsheets import inert, write_csv
from service.store import Row

# How many discriminants below each size take a second or two. A larger one is a chunk by itself.
_CHUNK_SIZES = ((bulk.LARGEST, 2000), (10**20, 100), (10**28, 20), (10**36, 4))


def _chunks(discriminants: Sequence[int]) -> list[list[int]]:
    chunks: list[list[int]] = []
    load = 1.0
    for d in discriminants:
        share = 1 / next((size for bound, size in _CHUNK_SIZES if abs(d) <= bound), 1)
        if load + share > 1.0001:
            chunks.append([])
            load = 0
        chunks[-1].append(d)
        load += share
    return chunks


def _stored(workspace: Workspace, discriminants: Sequence[int]) -> dict[int, Row | Problem]:
    found = workspace.shelf.discriminants(discriminants).items()
    return {d: row for d, row in found if rows.is_current(row) and row["invariants"] is not None}


def _computed(workspace: Workspace, discriminants: list[int]) -> dict[int, Row | Problem]:
    """Of increasing discriminants."""
    found: dict[int, Row | Problem] = {}
    together = rows.rows_in_bulk(discriminants, workspace.limits, workspace.requested_by)
    computed = {row["discriminant"]: row for batch in together for row in batch}
    with effort.share(len(computed) / len(discriminants), 1):
        for d in effort.steps([d for d in discriminants if d not in computed]):
            try:
                computed[d] = rows.discriminant_row(workspace.kind(d), workspace.requested_by)
            except Problem as problem:
                found[d] = problem
    return found | workspace.shelf.keep_discriminants(list(computed.values()))


@task(stores=True)
def batch_chunk(workspace: Workspace, discriminants: list[int]) -> None:
    stored = _stored(workspace, discriminants)
    if missing := [d for d in discriminants if d not in stored]:
        _computed(workspace, missing)


def _rows_for(workspace: Workspace, discriminants: list[int]) -> dict[int, Row | Problem]:
    found = _stored(workspace, discriminants)
    chunks = _chunks([d for d in discriminants if d not in found])
    if len(chunks) > (most := workspace.settings.max_precompute_chunks):
        raise LimitExceeded.of("The list needs too many chunks", "max_precompute_chunks", most)
    failures = workspace.hand_out(batch_chunk, [{"discriminants": chunk} for chunk in chunks])
    found = {d: problem for chunk, problem in failures for d in chunk["discriminants"]} | found
    for chunk in effort.steps(_chunks([d for d in discriminants if d not in found])):
        found |= _computed(workspace, chunk)
    return found


def _discriminant(workspace: Workspace, item: Any) -> int | Problem:
    if isinstance(item, Problem):
        return item
    try:
        d = workspace.discriminant(parse_discriminant(item, workspace.limits.max_digits))
        workspace.kind(d).require_group()
        return d
    except Problem as problem:
        return problem.with_traceback(None)


def _result(row: Row | Problem) -> GroupSummary | Failure:
    if isinstance(row, Problem):
        return {"error": problem_answer(row)}
    invariants, generators = rows.basis_in(row)
    return {**presentation.summary(row), "invariants": invariants, "generators": generators}


def _as_csv(found: list[Row | Problem]) -> str:
    """CSV has no other place for warnings than a last column, which is there only if needed."""
    blank = [""] * len(presentation.CSV_COLUMNS)
    lines = [[*presentation.CSV_COLUMNS, "error"]] + [
        [*blank, inert(row.detail)] if isinstance(row, Problem) else [*presentation.cells(row), ""]
        for row in effort.steps(found)
    ]
    if doubts.noted():
        notes = ["warnings", inert(" ".join(doubts.noted()))]
        lines = [[*line, "".join(notes[k : k + 1])] for k, line in enumerate(lines)]
    return write_csv(lines)


def groups_of(workspace: Workspace, items: list[Any]) -> list[Row | Problem]:
    read = [_discriminant(workspace, item) for item in effort.steps(items)]
    found = _rows_for(workspace, sorted({d for d in read if not isinstance(d, Problem)}))
    return [d if isinstance(d, Problem) else found[d] for d in read]


def presented(found: list[Row | Problem], as_csv: bool) -> Groups | str:
    return _as_csv(found) if as_csv else {"results": list(map(_result, effort.steps(found)))}


@task()
def discriminant_batch(
    workspace: Workspace, discriminants: list[Any], as_csv: bool
) -> Groups | str:
    return presented(groups_of(workspace, discriminants), as_csv)


@task()
def discriminant_table(workspace: Workspace, text: str, as_csv: bool) -> Groups | str:
    return discriminant_batch(
        workspace, discriminant_lists.in_text(text, workspace.bounds()), as_csv
    )


@task()
def discriminant_workbook(
    workspace: Workspace, in_base64: str, sheet: str | None, as_csv: bool
) -> Groups | str:
    data, most_bytes = base64.b64decode(in_base64), workspace.settings.max_body_bytes
    items = discriminant_lists.in_workbook(data, sheet, workspace.bounds(), most_bytes)
    return discriminant_batch(workspace, items, as_csv)
