"""Commands that answer one question, with no server. Each imports only what it needs."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, cast

import click

from service.cli import wording
from service.cli.startup import migrate, plain_errors, read_settings
from service.errors import InvalidInput

if TYPE_CHECKING:
    from service.arithmetic.forms import Form
    from service.catalog.tasks.workspace import Workspace

COMMANDS: list[click.Command] = []

_ERROR_STATUS = 2
_DRAWING_FORMATS = {".svg": "svg", ".tex": "tikz", ".tikz": "tikz", ".json": "json"}


def _question(name: str) -> Callable[[Callable[..., None]], click.Command]:
    def register(function: Callable[..., None]) -> click.Command:
        as_json = click.option("--json", "as_json", is_flag=True, help="Print the API's answer.")
        # So that -3299 is an argument.
        command = click.command(name, context_settings={"ignore_unknown_options": True})
        COMMANDS.append(command(as_json(function)))
        return COMMANDS[-1]

    return register


def _has_database() -> bool:
    return bool(os.environ.get("TOPOGRAPH_DATABASE_URL", "").strip())


@contextmanager
def _progress() -> Iterator[None]:
    from service.arithmetic import effort

    due, shown = time.monotonic() + 1, False

    def show(progress: float) -> None:
        nonlocal due, shown
        if time.monotonic() > due and sys.stderr.isatty():
            due, shown = time.monotonic() + 0.2, True
            click.echo(f"\r{progress:4.0%}", nl=False, err=True)

    try:
        with effort.reporting_to(show):
            yield
    finally:
        click.echo("\r    \r" * shown, nl=False, err=True)


@contextmanager
def _workspace() -> Iterator["Workspace"]:
    """Whatever goes wrong inside exits with 2, since `equivalent` needs 1 for a no."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from service.arithmetic.limits import Limits
    from service.catalog.tasks.workspace import Workspace
    from service.notation import doubts

    try:
        with plain_errors(), ExitStack() as stack:
            settings, database = read_settings(), None
            if _has_database():
                from service.arithmetic.relations import cache
                from service.store.database import Database
                from service.store.relation_tables import RelationStore

                migrate(settings)
                database = Database(settings.database_url)
                stack.callback(database.close)
                stack.enter_context(cache.kept_in(RelationStore(database)))
            stack.enter_context(_progress())
            doubts.current.set([])
            # Only the class group is stored, and its command looks for a database first.
            yield Workspace(settings, Limits.taken_from(settings), cast("Database", database))
    except click.ClickException as error:
        error.show()
        raise SystemExit(_ERROR_STATUS) from None
    except KeyboardInterrupt:
        raise SystemExit(130) from None
    except Exception:
        sys.excepthook(*sys.exc_info())
        raise SystemExit(_ERROR_STATUS) from None


def _form(workspace: "Workspace", text: str) -> "Form":
    from service.notation.forms import parse_form

    return parse_form(text, workspace.limits.max_digits)


def _print(answer: Any, as_json: bool, lines: Callable[[Any], Iterator[str]]) -> None:
    from service.notation import doubts, exact_json

    click.echo(
        exact_json.encode(doubts.with_warnings(answer)) if as_json else "\n".join(lines(answer))
    )
    for warning in doubts.noted():
        click.echo(f"Please check: {warning}", err=True)


@_question("reduce")
@click.argument("form")
@click.option(
    "--method",
    type=click.Choice(["auto", "simple", "gauss", "zagier"]),
    default="auto",
    help="All but auto need an indefinite form.",
)
def reduce(form: str, method: str, as_json: bool) -> None:
    """Reduce FORM, such as 47,-36,7 or "47x^2 - 36xy + 7y^2"."""
    with _workspace() as workspace:
        from service.catalog.tasks import forms

        _print(
            forms.reduce(workspace, _form(workspace, form), method, True),
            as_json,
            wording.reduction,
        )


@_question("equivalent")
@click.argument("first")
@click.argument("second")
@click.option(
    "--sense",
    type=click.Choice(["proper", "improper", "gl2", "wide"]),
    default="proper",
    show_default=True,
)
@click.option("--certificate", is_flag=True, help="Add the certificate.")
def equivalent(first: str, second: str, sense: str, certificate: bool, as_json: bool) -> None:
    """Decide whether two forms are equivalent. Exits with 0 for yes, 1 for no, 2 for an error."""
    with _workspace() as workspace:
        from service.catalog.tasks import comparisons

        forms = _form(workspace, first), _form(workspace, second)
        verdict = comparisons.equivalence(workspace, *forms, sense, True, certificate)
        _print(verdict, as_json, wording.verdict)
    raise SystemExit(0 if verdict["equivalent"] else 1)


@_question("class-group")
@click.argument("discriminant", metavar="D")
def class_group(discriminant: str, as_json: bool) -> None:
    """The class group of the discriminant D, such as -3299 or 1-2^100."""
    with _workspace() as workspace:
        from service.catalog.tasks import presentation, rows
        from service.notation.discriminants import parse_discriminant

        d = workspace.discriminant(parse_discriminant(discriminant, workspace.limits.max_digits))
        if _has_database():
            from service.catalog.tasks import discriminants

            answer = discriminants.class_group(workspace, d)
        else:
            (kind := workspace.kind(d)).require_group()
            answer = presentation.class_group(rows.discriminant_row(kind, None))
        _print(answer, as_json, wording.class_group)


@_question("solve")
@click.argument("equation")
@click.option("--bound", help="List every solution with |x| and |y| at most this.")
def solve(equation: str, bound: str | None, as_json: bool) -> None:
    """Every integer solution of EQUATION, such as "x^2 - 61y^2 = 1"."""
    with _workspace() as workspace:
        from service.catalog.tasks import equations
        from service.notation.equations import parse_equation
        from service.notation.numbers import parse_integer

        digits = workspace.limits.max_digits
        size = None if bound is None else parse_integer(bound, digits)
        if size is not None and size < 0:
            raise click.ClickException("Give a --bound of 0 or more.")
        try:
            meant = [parse_equation(equation, digits)]
        except InvalidInput as problem:
            if "each_is_meant" not in problem.members:
                raise
            meant = [parse_equation(text, digits) for text in problem.members["alternatives"]]
        for each in meant:
            _print(equations.solve(workspace, *each, size), as_json, wording.solutions)


@_question("classify")
@click.argument("file", type=click.File("rb"))
@click.option("--sheet", help="Of a workbook in which several hold forms.")
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV.")
@click.option("--strict", is_flag=True, help="Exit with 1 if a row has failed.")
def classify(file: IO[bytes], sheet: str | None, as_csv: bool, strict: bool, as_json: bool) -> None:
    """Sort the forms in FILE into classes. - is standard input."""
    with _workspace() as workspace:
        from service.catalog.tasks import classification

        most = workspace.settings.max_body_bytes
        answer, failed, rows = classification.classify_file(
            workspace, file.read(most + 1), sheet, as_csv and not as_json
        )
        if isinstance(answer, str):
            click.echo(answer, nl=False)
        else:
            _print(answer, as_json, wording.classification)
    if failed:
        click.echo(f"{failed} of {rows} rows failed, and are not classified.", err=True)
        raise SystemExit(1 if strict else 0)


@_question("draw")
@click.argument("form")
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    help="A name that ends in .svg, .tex or .json.",
)
@click.option("--depth", type=click.IntRange(0), help="Edges outwards from the centre.")
@click.option(
    "--center",
    type=click.Choice(["core", "form"]),
    default="core",
    help="The well, river or lakes; or the form.",
)
@click.option(
    "--layout",
    type=click.Choice(["tree", "disc"]),
    default="tree",
    help="disc is the Poincaré disc.",
)
@click.option("--path", is_flag=True, help="Mark the reduction path.")
@click.option("--edge-labels", is_flag=True, help="Label the edges.")
def draw(form: str, output: Path | None, as_json: bool, **options: Any) -> None:
    """Draw the topograph of FORM."""
    if (output is None and not as_json) or (
        output and output.suffix.lower() not in _DRAWING_FORMATS
    ):
        raise click.UsageError("Give -o and a name that ends in .svg, .tex or .json.")
    with _workspace() as workspace:
        from service.catalog.tasks import forms
        from service.notation import exact_json

        def drawn(format: str) -> bytes:
            answer = forms.topograph(workspace, _form(workspace, form), format, **options)
            return answer.encode() if isinstance(answer, str) else exact_json.encode(answer) + b"\n"

        if output:
            output.write_bytes(drawn(_DRAWING_FORMATS[output.suffix.lower()]))
        click.echo(drawn("json") if as_json else f"Wrote {output}.\n", nl=False)
