"""Tasks that solve an equation, or list the values of a form."""

from service.answers.equations import Solutions, ValuePage
from service.arithmetic import effort, grh
from service.arithmetic.equations import conics
from service.arithmetic.equations.conics import boxes
from service.arithmetic.equations.conics.solutions import Conic
from service.arithmetic.forms import Form
from service.arithmetic.integers.primes import primes_to
from service.arithmetic.kinds import Kinds
from service.catalog.tasks.workspace import Coefficients, Workspace, task

_INLINE_BOUND = 50_000


@task()
def solve(
    workspace: Workspace,
    coefficients: list[int],
    variables: list[str],
    hints: list[int],
    bound: int | None,
) -> Solutions:
    before = grh.mark()
    found = conics.solve(Conic(*coefficients), Kinds(workspace.limits), hints)
    answer: Solutions = {
        "coefficients": coefficients,
        "variables": variables,
        "type": found.type,
        "finite": found.is_finite(),
        "solutions": found.points,
        "step": {"matrix": found.step.matrix, "shift": found.step.shift} if found.step else None,
        "lines": [{"point": point, "direction": direction} for point, direction in found.lines],
        "parabolas": [{"x": x, "y": y} for x, y in found.parabolas],
        "plane": found.plane,
        "proof": grh.proof_since(before),
    }
    if bound is not None:
        answer["within"] = boxes.within(found, bound, workspace.limits)
    return answer


@task()
def values(
    workspace: Workspace,
    form: Coefficients,
    to: int,
    primitive: bool,
    primes: bool,
    offset: int,
    limit: int,
    link: str,
) -> ValuePage:
    """`link` is the URL of the next page, given only if there is one."""
    import numpy as np

    from service.arithmetic.equations.values import with_multiples

    workspace.limits.require_size(to, "to", "max_value_bound")
    if to > _INLINE_BOUND:
        effort.escalate()
    content, before, found = Form(*form).content(), grh.mark(), np.empty(0, np.int64)
    if 0 < content <= to:
        part, kind = workspace.form_and_kind(Form(*form).divided(content))
        flags = kind.primitive_values(part, int(to // content))
        found = (np.flatnonzero((flags if primitive else with_multiples(flags))[1:]) + 1) * int(
            content
        )
    if primes:
        found = np.intersect1d(found, np.fromiter(primes_to(int(to)), np.int64), assume_unique=True)
    return {
        "items": found[min(offset, len(found)) :][:limit].tolist(),
        "total": len(found),
        "next": link if offset + limit < len(found) else None,
        "proof": grh.proof_since(before),
    }
