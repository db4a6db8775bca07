"""Tasks in the class group: composition, powers, logarithms, genera and prime forms."""

from typing import Any

from service.answers import forms as answers
from service.answers.discriminants import Genera, PrimeForm
from service.arithmetic import effort
from service.arithmetic.class_groups import logarithm as logarithms
from service.arithmetic.equations.targets import factor_target, target_called
from service.arithmetic.forms import Form
from service.arithmetic.forms.genus import assigned_characters, character_value
from service.arithmetic.forms.square_roots import prime_form as find_prime_form
from service.arithmetic.integers import brief, decimal, exact_root
from service.arithmetic.integers.primes import Factors, is_probable_prime
from service.arithmetic.kinds import Kind
from service.catalog.tasks import rows
from service.catalog.tasks.discriminants import stored_row
from service.catalog.tasks.workspace import Coefficients, Workspace, task
from service.errors import InvalidInput, LimitExceeded, NotApplicable, Problem
from service.notation.files import read_text
from service.notation.files.cells.forms import forms_in


def require_primitive(form: Form, what: str) -> None:
    if (content := form.content()) != 1:
        advice = " Divide it by its content." if content else ""
        raise NotApplicable(
            f"{what} is defined for primitive forms, and this has content {brief(content)}.{advice}"
        )


def _member(workspace: Workspace, coefficients: Coefficients, what: str) -> tuple[Form, Kind]:
    form, kind = workspace.form_and_kind(coefficients)
    require_primitive(form, what)
    if form.sign() < 0:
        raise NotApplicable(
            f"For D ≤ 0, {what.lower()} is defined for forms with no negative values. "
            "Negate this one."
        )
    return form, kind


def _factors(workspace: Workspace, forms: list[Any] | str) -> list[Form]:
    """From a list or from one text. Each must be readable, and nothing may be in doubt."""

    def refusal(detail: str) -> InvalidInput:
        return InvalidInput(f"forms: {detail}", errors={"forms": [detail]})

    if isinstance(forms, str):
        try:
            reading = read_text(forms, workspace.bounds())
        except InvalidInput as problem:
            raise refusal(problem.detail) from None
        if reading.warnings:
            raise refusal(f"{reading.warnings[0]} Send a list of forms and nothing else.")
        read = [row.form for row in reading.rows]
    else:
        read = forms_in(forms, workspace.limits.max_digits, expressions=True)
    factors = []
    for position, form in enumerate(read, 1):
        if isinstance(form, Problem):
            raise (
                refusal(f"Item {position}: {form.detail}")
                if isinstance(form, InvalidInput)
                else form
            )
        factors.append(form)
    if len(factors) < 2:
        raise refusal(f"Give a list of 2 or more, not a list of {len(factors)}.")
    return factors


@task()
def compose(workspace: Workspace, forms: list[Any] | str) -> answers.Product:
    forms = _factors(workspace, forms)
    discriminant = forms[0].discriminant()
    group = workspace.kind(discriminant).group()
    product = group.identity
    for position, factor_form in enumerate(forms, 1):
        effort.report(position - 1, len(forms))
        if (other := factor_form.discriminant()) != discriminant:
            raise InvalidInput(
                f"Send forms of one discriminant: form 1 has {brief(discriminant)}, "
                f"and form {position} has {brief(other)}."
            )
        form, _ = _member(workspace, factor_form, "Composition")
        product = group.multiply(product, group.element(form))
    return {"form": product, "discriminant": discriminant}


@task()
def power(workspace: Workspace, form: Coefficients, exponent: int) -> answers.Product:
    form, kind = _member(workspace, form, "A power")
    most = workspace.settings.max_power_work
    if len(decimal(abs(exponent))) * len(decimal(abs(kind.discriminant))) > most:
        what = "The exponent's digits times the discriminant's are too many"
        raise LimitExceeded.of(what, "max_power_work", most)
    group = kind.group()
    return {"form": group.power(group.element(form), exponent), "discriminant": kind.discriminant}


@task()
def logarithm(workspace: Workspace, form: Coefficients) -> answers.Logarithm:
    form, kind = _member(workspace, form, "A logarithm")
    row = stored_row(workspace, kind, with_group=True)
    basis, group = rows.basis_in(row), kind.group()
    elements = basis._replace(generators=list(map(group.element, basis.generators)))
    exponents = kind.logarithm(elements, group.element(form))
    return {
        "exponents": exponents,
        "generators": basis.generators,
        "invariants": basis.invariants,
        "order": logarithms.element_order(basis.invariants, exponents),
        "proof": row["proof"],
    }


def _prime_factors(workspace: Workspace, discriminant: int) -> Factors:
    if discriminant == 0:
        raise NotApplicable("A genus is defined for D ≠ 0: every prime divides 0.")
    root = exact_root(discriminant)
    with target_called("the discriminant"):
        factors = factor_target(root or discriminant, workspace.limits)
    return {p: exponent * (2 if root else 1) for p, exponent in factors.items()}


@task()
def genera(workspace: Workspace, discriminant: int) -> Genera:
    factors = _prime_factors(workspace, discriminant)
    characters = list(assigned_characters(discriminant, factors))
    # The characters multiply to 1 on every form, which says nothing if D is a square.
    count = 2 ** (len(characters) - (exact_root(discriminant) is None))
    return {
        "discriminant": discriminant,
        "factors": list(factors.items()),
        "characters": characters,
        "count": count,
    }


@task()
def genus(workspace: Workspace, form: Coefficients) -> answers.Genus:
    form, kind = workspace.form_and_kind(form)
    if kind.discriminant:
        require_primitive(form, "A genus")
    characters = assigned_characters(
        kind.discriminant, _prime_factors(workspace, kind.discriminant)
    )
    values = {decimal(character): character_value(character, form) for character in characters}
    return {"characters": values, "principal": -1 not in values.values()}


@task()
def prime_form(workspace: Workspace, discriminant: int, p: int) -> PrimeForm:
    workspace.limits.require_digits(p, "p", "max_prime_digits")
    if not is_probable_prime(p):
        raise InvalidInput(f"{brief(p)} is not a prime. Give a positive prime as p.")
    form = find_prime_form(discriminant, p)
    return {"form": form, "primitive": None if form is None else form.content() == 1}
