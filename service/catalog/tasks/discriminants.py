"""Tasks whose answers are stored for each discriminant."""

import time
from decimal import Context, Decimal
from fractions import Fraction
from functools import partial

import gmpy2

from service.answers import discriminants as answers
from service.arithmetic import effort, formulas
from service.arithmetic.forms import Form
from service.arithmetic.integers import longer_than
from service.arithmetic.kinds import Indefinite, Kind, Kinds, equivalence
from service.arithmetic.rivers import units
from service.arithmetic.rivers.compact_units import compact_unit
from service.catalog.tasks import presentation, rows
from service.catalog.tasks.workspace import Workspace, task
from service.errors import NotApplicable
from service.store import Row, results

# Writing or reading more than this takes too long for a web thread, and has no checkpoints.
_INLINE_CLASSES = 3000
_INLINE_CHARACTERS = 100_000


def stored_row(workspace: Workspace, kind: Kind, with_group: bool = False) -> Row:
    """The row of this discriminant, computed and stored first if need be."""
    database = workspace.database
    if longer_than(kind.discriminant, 1000):
        kind.require_class_numbers()
    row = results.find_discriminant(database, kind.discriminant)
    if (
        row is not None
        and rows.is_current(row)
        and (row["invariants"] is not None or not with_group)
    ):
        workspace.hit = True
        return row
    if with_group:
        kind.require_group()
    computed = rows.discriminant_row(kind, workspace.requested_by, with_group)
    if not workspace.store(lambda c: results.save_discriminants(database, c, [computed])):
        return computed
    # Read back, so that everyone who raced for this row answers with the one that won.
    return results.find_discriminant(database, kind.discriminant) or computed


def summary_of(row: Row) -> answers.Summary:
    return {
        "discriminant": row["discriminant"],
        "kind": row["kind"],
        "fundamental": bool(row["fundamental"]),
        "fundamental_discriminant": row["fundamental_discriminant"],
        "conductor": row["conductor"],
        "proof": row["proof"],
        "class_numbers": {
            "primitive": row["class_number"],
            "all": row["all_class_number"],
            "wide": row["wide_class_number"],
            "hurwitz": row["hurwitz"],
        },
    }


@task(stores=True)
def summary(workspace: Workspace, discriminant: int) -> answers.Summary:
    return summary_of(stored_row(workspace, workspace.kind(discriminant)))


@task(stores=True)
def class_group(workspace: Workspace, discriminant: int) -> answers.ClassGroup:
    return presentation.class_group(
        stored_row(workspace, workspace.kind(discriminant), with_group=True)
    )


def _class_item(row: Row) -> answers.FormClass:
    topograph: answers.Core
    if row["well_type"] is not None:
        topograph = {"well": {"type": row["well_type"], "edges": rows.split(row["well_edges"])}}
    else:
        topograph = {"river": presentation.river(rows.river_in(row))}
        if row["lakes"] is not None:
            topograph["lakes"] = rows.split(row["lakes"])
    form = Form(row["a"], row["b"], row["c"])
    return {"label": row["label"], "form": form, "content": row["content"], "topograph": topograph}


def _least_in_sense(
    workspace: Workspace, kind: Kind, row: Row, primitive: bool, sense: str
) -> list[Row]:
    """Only proper classes are stored."""
    if (row["all_class_number"] or 0) > _INLINE_CLASSES:
        effort.escalate()
    kinds, workspace.hit = Kinds(workspace.limits), False
    return [
        item
        for item in effort.steps(rows.class_rows(kind, row))
        if (item["content"] == 1 or not primitive)
        and equivalence.is_least_in_its_sense(Form(item["a"], item["b"], item["c"]), sense, kinds)
    ]


@task(stores=True)
def classes(
    workspace: Workspace,
    discriminant: int,
    include: str,
    offset: int,
    limit: int,
    link: str,
    sense: str = "proper",
) -> answers.ClassPage:
    """`link` is the URL of the next page, given only if there is one."""
    kind, primitive = workspace.kind(discriminant), include == "primitive"
    if discriminant == 0 and not primitive:
        raise NotApplicable(
            "D = 0 has a class [0, 0, c] for every c, so include=all is defined for D ≠ 0 only. "
            "Use include=primitive."
        )
    kind.require_listable()
    row = stored_row(workspace, kind)
    if sense != "proper":
        least = _least_in_sense(workspace, kind, row, primitive, sense)
        items = list(map(_class_item, least[min(offset, len(least)) :][:limit]))
        return {
            "items": items,
            "total": len(least),
            "next": link if offset + limit < len(least) else None,
        }
    total, page = row["class_number" if primitive else "all_class_number"], None
    start = int(min(offset, total))
    if not row["classes_listed"]:
        workspace.hit = False
        if (row["all_class_number"] or 0) > _INLINE_CLASSES:
            effort.escalate()
        listed = rows.class_rows(kind, row)
        # If its discriminant could not be stored, this stores nothing.
        workspace.store(
            lambda c: results.save_classes(c, row["key"], row["algorithm_version"], listed)
        )
        page = [item for item in listed if item["content"] == 1 or not primitive][start:][:limit]
    if min(limit, total - offset) > _INLINE_CLASSES:
        effort.escalate()
    if page is None:
        page = results.page_of_classes(workspace.database, row["key"], primitive, start, limit)
    if sum(len(item["river"] or "") for item in page) > _INLINE_CHARACTERS:
        effort.escalate()
    following = link if offset + limit < total else None
    return {"items": list(map(_class_item, page)), "total": total, "next": following}


def _stored_unit(workspace: Workspace, kind: Indefinite) -> units.Unit:
    database, digits = workspace.database, workspace.limits.returned_digits
    row = results.find_unit(database, kind.discriminant)
    if row is not None and rows.is_current(row):
        # A unit that was too long for an earlier limit may fit today's.
        workspace.hit = row["t"] is not None or not units.fits(
            Decimal(row["regulator"]), digits - 1
        )
    if row is None or not workspace.hit:
        started = time.perf_counter()
        row = rows.unit_row(kind.discriminant, kind.unit, started, workspace.requested_by)
        workspace.store(partial(results.save_units, database, rows=[row]))
    if len(row["t"] or "") > _INLINE_CHARACTERS // 4:
        effort.escalate()
    return rows.unit_in(row)


def _thirty_digits(value: Decimal) -> str:
    return f"{Context(prec=30).plus(value):f}"


@task(stores=True)
def unit(workspace: Workspace, discriminant: int, compact: bool = False) -> answers.Unit:
    kind, limits = workspace.kind(discriminant), workspace.limits
    if not isinstance(kind, Indefinite):
        raise kind.only_indefinite("A fundamental unit")
    found = _stored_unit(workspace, kind)
    plus = found.plus(discriminant)
    pell = plus and units.pell_solution(discriminant, plus)
    answer: answers.Unit = {
        "discriminant": discriminant,
        "norm": found.norm,
        "log_unit": _thirty_digits(found.log_plus()),
        "regulator": _thirty_digits(found.regulator),
        "proof": found.proof,
    }
    if plus and not limits.too_long(plus):
        answer["plus"] = {"t": plus[0], "u": plus[1]}
    if pell and not limits.too_long(pell):
        answer["pell"] = {"x": pell[0], "y": pell[1]}
    if found.norm > 0:
        answer["minus"] = None
    elif found.solution and not limits.too_long(found.solution):
        answer["minus"] = {"t": found.solution[0], "u": found.solution[1]}
    if omitted := [name for name in ("plus", "pell", "minus") if name not in answer]:
        answer["omitted"] = limits.too_long_to_return(f"Left out: {', '.join(omitted)}. Each")
        answer["omitted"] += "" if compact else " Or ask with compact=true for a product of powers."
    if compact:
        powers = compact_unit(discriminant, gmpy2.mpq(Fraction(found.regulator)))
        answer["compact"] = [{"t": t, "u": u, "d": d, "exponent": e} for t, u, d, e in powers]
    return answer


@task()
def class_number_formulas(
    workspace: Workspace, discriminant: int, depth: int | None
) -> answers.Formulas:
    kind = workspace.kind(discriminant)
    formulas.require_small(kind)
    effort.escalate()
    known = rows.class_data_in(stored_row(workspace, kind))
    return {
        "items": [
            {
                "name": each.name,
                "quantity": each.quantity,
                "value": each.value,
                "expected": each.expected,
                "exact": each.exact,
                "depth": each.depth,
            }
            for each in formulas.evaluate(kind, known, depth)
        ]
    }
