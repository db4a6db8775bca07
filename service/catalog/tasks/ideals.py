"""Tasks that move between orders, and between forms and ideals."""

from typing import Any

from service.answers.equations import ChangedOrder, Ideal, IdealOfForm
from service.arithmetic import effort, grh
from service.arithmetic.classes import orders
from service.arithmetic.forms import Form
from service.arithmetic.forms.ideals import Element, generated_by
from service.arithmetic.integers import brief
from service.arithmetic.kinds import Definite, Indefinite, Kinds
from service.catalog.tasks.group_arithmetic import require_primitive
from service.catalog.tasks.workspace import Coefficients, Workspace, task
from service.errors import InvalidInput, NotApplicable
from service.notation.numbers import parse_integer


def _require_order(workspace: Workspace, discriminant: int, what: str) -> None:
    if not isinstance(workspace.kind(discriminant), Definite | Indefinite):
        raise NotApplicable(
            f"{what} is defined where D is not a square, and {brief(discriminant)} is one."
        )


@task()
def change_order(workspace: Workspace, form: Coefficients, discriminant: int) -> ChangedOrder:
    form, before = Form(*form), grh.mark()
    _require_order(workspace, form.discriminant(), "A change of order")
    require_primitive(form, "A change of order")
    moved, kernel = orders.change_order(form, discriminant, Kinds(workspace.limits))
    proof = grh.proof_since(before)
    return {"form": moved, "discriminant": discriminant, "kernel_order": kernel, "proof": proof}


@task()
def ideal(workspace: Workspace, form: Coefficients) -> IdealOfForm:
    a, b, _ = form = Form(*form)
    _require_order(workspace, form.discriminant(), "The ideal of a form")
    require_primitive(form, "The ideal of a form")
    basis = (2 * abs(a), 0), (-b, 1)
    return {
        "discriminant": form.discriminant(),
        "norm": abs(a),
        "basis": basis,
        "sign": 1 if a > 0 else -1,
    }


def _element(given: Any, position: int, discriminant: int, digits: int) -> Element:
    try:
        if not isinstance(given, list) or len(given) != 2:
            raise InvalidInput("Give it as [t, u], which is (t + u√D)/2.")
        t, u = (parse_integer(n, digits) for n in given)
        if (t - u * discriminant) % 2:
            raise InvalidInput(
                "[t, u] is (t + u√D)/2, which lies in the order only if t ≡ uD mod 2. "
                "An integer n is [2n, 0]."
            )
    except InvalidInput as fault:
        raise fault.reworded(f"Item {position}: {fault.detail}").about("generators") from None
    return t, u


@task()
def ideal_class(workspace: Workspace, discriminant: int, generators: list[Any]) -> Ideal:
    _require_order(workspace, discriminant, "An ideal")
    digits, before = workspace.limits.max_digits, grh.mark()
    elements = [
        _element(given, position, discriminant, digits)
        for position, given in enumerate(effort.steps(generators), 1)
    ]
    if not any(map(any, elements)):
        raise NotApplicable("These generate the zero ideal, which has no form. Give another.")
    found = generated_by(elements, discriminant)
    form, is_principal, generator = orders.class_of(found, discriminant, Kinds(workspace.limits))
    answer: Ideal = {
        "discriminant": discriminant,
        "norm": found.norm(),
        "basis": found.basis(),
        "invertible": form.content() == 1,
        "form": form,
        "principal": is_principal,
        "generator": generator,
        "proof": "unconditional" if is_principal else grh.proof_since(before),
    }
    if is_principal and generator is None:
        answer["generator_omitted"] = workspace.limits.too_long_to_return("The generator")
    return answer
