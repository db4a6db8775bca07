"""Tasks about one form."""

from collections.abc import Callable

from service import drawing
from service.arithmetic import effort
from service.arithmetic.equations.representation import Solutions
from service.arithmetic.forms import Form, check_matrix
from service.arithmetic.forms.matrices import Matrix, Path, path_matrix, simplified
from service.arithmetic.integers import longer_than
from service.arithmetic.kinds import Indefinite, Kinds, Zero, equivalence
from service.arithmetic.reduction.surds import root_of
from service.catalog.tasks import presentation
from service.catalog.tasks.workspace import Answer, Coefficients, Workspace, task
from service.drawing import data, svg, tikz
from service.drawing.picture import Picture
from service.errors import CheckFailed, LimitExceeded, NotApplicable

DRAWING_FORMATS: dict[str, Callable[[Picture], Answer | str]] = {
    "json": data.render,
    "svg": svg.render,
    "tikz": tikz.render,
}


@task()
def reduce(workspace: Workspace, form: Coefficients, method: str, path: bool) -> Answer:
    form, kind = workspace.form_and_kind(form)
    reduced, matrix, steps = kind.reduce_by(method, form)
    check_matrix(form, matrix, reduced)
    return {
        "form": form,
        "discriminant": kind.discriminant,
        "kind": kind.name,
        "reduced": reduced,
        "matrix": matrix,
        "path": simplified(steps) if path else None,
    }


@task()
def describe(workspace: Workspace, form: Coefficients) -> Answer:
    form, kind = workspace.form_and_kind(form)
    content, signs = form.content(), {"first": 1, "second": -1}
    return {
        "form": form,
        "discriminant": kind.discriminant,
        "kind": kind.name,
        "content": content,
        "sign": form.sign(),
        "roots": {name: presentation.surd(root_of(form, sign)) for name, sign in signs.items()}
        if content
        else None,
        "is": {
            "primitive": content == 1,
            "reduced": kind.is_reduced(form),
            "simple": form.is_simple(),
            "simply_reduced": form.is_simply_reduced(),
            "gauss_reduced": form.is_gauss_reduced(),
            "zagier_reduced": form.is_zagier_reduced(),
            "zagier_star_reduced": form.is_zagier_star_reduced(),
        },
    }


@task()
def transform(
    workspace: Workspace, form: Coefficients, matrix: list[list[int]] | None, path: Path | None
) -> Answer:
    applied = Matrix(*matrix[0], *matrix[1]) if matrix else path_matrix(path or [])
    image = Form(*form).transform(applied)
    discriminant = image.discriminant()
    if workspace.limits.too_long([*image, discriminant, *applied]):
        raise LimitExceeded(workspace.limits.too_long_to_return("The transformed form"))
    return {"form": image, "discriminant": discriminant, "matrix": applied}


@task()
def cycle(
    workspace: Workspace, form: Coefficients, method: str, offset: int, limit: int, link: str
) -> Answer:
    """`link` is the URL of the next page, given only if there is one."""
    form, kind = workspace.form_and_kind(form)
    if not isinstance(kind, Indefinite):
        raise kind.only_indefinite("A cycle", "It has one reduced form: see /v1/forms/reduce.")
    items, total = kind.cycle(form, method, offset, limit)
    return {"items": items, "total": total, "next": link if offset + limit < total else None}


@task()
def river(workspace: Workspace, form: Coefficients) -> Answer:
    form, kind = workspace.form_and_kind(form)
    topograph = kind.topograph(form)
    return {
        "river": presentation.river(topograph.river),
        "symmetries": equivalence.symmetries(form, Kinds(workspace.limits)),
        "lakes": topograph.lakes,
    }


@task()
def automorphs(workspace: Workspace, form: Coefficients) -> Answer:
    form, kind = workspace.form_and_kind(Form(*form).primitive_part())
    order, generators, omitted = kind.automorphs(form)
    for generator in generators:
        check_matrix(form, generator, form)
    answer = {"order": order, "generator": next(iter(generators), None), "generators": generators}
    return answer | ({"generator_omitted": omitted} if omitted else {})


def _check_solutions(workspace: Workspace, form: Form, n: int, found: Solutions) -> None:
    points = list(found.points)
    for (x, y), (dx, dy) in found.lines:
        points += [(x + k * dx, y + k * dy) for k in (-1, 0, 1)]
    for point in points:
        effort.checkpoint()
        if workspace.limits.too_long(point):
            raise LimitExceeded(workspace.limits.too_long_to_return("There are solutions, but one"))
        if form.value(*point) != n:
            raise CheckFailed("A solution failed its check. Please report it.")
    if found.automorph is not None:
        check_matrix(form, found.automorph, form)


@task()
def represent(workspace: Workspace, form: Coefficients, n: int, primitive: bool) -> Answer:
    form = Form(*form)
    content = form.content() or 1
    part, kind = workspace.form_and_kind(form.divided(content))
    found = Solutions(True) if n % content else kind.represent(part, n // content, primitive)
    _check_solutions(workspace, form, n, found)
    answer = {
        "finite": found.finite,
        "solutions": found.points,
        "automorph": found.automorph,
        "lines": [line._asdict() for line in found.lines],
        "plane": found.plane,
    }
    omitted = found.automorph_omitted
    return answer | ({"automorph_omitted": omitted} if omitted else {})


@task()
def series(
    workspace: Workspace, form: Coefficients, order: int, depth: int, s: str | None
) -> Answer:
    form, kind = workspace.form_and_kind(Form(*form).primitive_part())
    if s is not None and not isinstance(kind, Zero):
        raise NotApplicable("s belongs to the Eisenstein series of D = 0. Leave it out here.")
    return {**kind.series(form, order, depth, float(s or 2))._asdict(), "depth": depth}


@task()
def topograph(
    workspace: Workspace,
    form: Coefficients,
    format: str,
    depth: int | None,
    center: str,
    path: bool,
    edge_labels: bool,
) -> Answer | str:
    settings = workspace.settings
    if depth is not None and depth > settings.max_drawing_depth:
        raise LimitExceeded.of(
            "The drawing is too deep", "max_drawing_depth", settings.max_drawing_depth
        )
    if any(longer_than(n, settings.max_drawing_digits) for n in form):
        what = "A coefficient has too many digits to draw (its reduced form may not)"
        raise LimitExceeded.of(what, "max_drawing_digits", settings.max_drawing_digits)
    form, kind = workspace.form_and_kind(form)
    return DRAWING_FORMATS[format](drawing.draw(form, kind, depth, center, path, edge_labels))
