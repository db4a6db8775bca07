"""What a task may use, and the register of tasks."""

import itertools
import logging
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from service.arithmetic import effort
from service.arithmetic.fields import field_discriminant
from service.arithmetic.forms import Form, require_discriminant
from service.arithmetic.kinds import Kind, kind_of
from service.arithmetic.limits import Limits
from service.errors import DatabaseUnavailable, LimitExceeded
from service.notation import doubts
from service.settings import Settings

# A question on the command line needs none of these, and they take longer to load than it does.
if TYPE_CHECKING:
    import sqlalchemy as sa

    from service.notation.discriminants import Field
    from service.notation.files.reading import Bounds
    from service.store.database import Database

Coefficients = Any  # a Form, or the list that it becomes on its way to a job
Function = TypeVar("Function", bound=Callable[..., Any])

_WRITES_FOR_A_FOLD = 1000
_writes = itertools.count(1)

log = logging.getLogger(__name__)


@dataclass
class Workspace:
    """A task sets `hit` once it has found that its answer is stored."""

    settings: Settings
    limits: Limits
    database: "Database"
    requested_by: str | None = None
    hit: bool = False
    lock_seconds: float = 5

    def store(self, write: Callable[["sa.Connection"], object]) -> bool:
        """A result that cannot be stored is still an answer."""
        from service.store import tallies
        from service.store.database import cause_of

        effort.rest()
        try:
            with self.database.transaction(self.lock_seconds) as connection:
                write(connection)
            # A runner does this too, but a service need not have one.
            if next(_writes) % _WRITES_FOR_A_FOLD == 0:
                tallies.fold(self.database)
        except DatabaseUnavailable as fault:
            cause = cause_of(fault.__cause__ or fault)
            log.warning("A result could not be stored, and is answered anyway: %s", cause)
            return False
        return True

    def kind(self, discriminant: int) -> Kind:
        return kind_of(discriminant, self.limits)

    def discriminant(self, given: "int | Field") -> int:
        if isinstance(given, dict):
            return field_discriminant(given["radicand"], self.limits, given["is_label"])
        return require_discriminant(given)

    def bounds(self) -> "Bounds":
        from service.notation.files.reading import Bounds

        return Bounds(self.settings.max_digits, self.settings.max_batch)

    def require_result_within(self, size: int) -> None:
        if size > (most := self.settings.max_result_bytes):
            raise LimitExceeded.of("The answer is too large", "max_result_bytes", most)

    def form_and_kind(self, coefficients: Coefficients) -> tuple[Form, Kind]:
        form = Form(*coefficients)
        return form, self.kind(form.discriminant())


class Task(NamedTuple):
    """`stores`: its answer lives in the result tables, so an old job's copy does not count."""

    function: Callable[..., Any]
    stores: bool


TASKS: dict[str, Task] = {}


def task(stores: bool = False) -> Callable[[Function], Function]:
    """Jobs name a task by its function, so a rename strands the jobs that are queued."""

    def register(function: Function) -> Function:
        TASKS[function.__name__] = Task(function, stores)
        return function

    return register


def perform(function: Callable[..., Any], workspace: Workspace, arguments: dict[str, Any]) -> Any:
    """A task's answer, with any warnings. Its `discriminant` may be given as a field."""
    if "discriminant" in arguments:
        arguments = arguments | {"discriminant": workspace.discriminant(arguments["discriminant"])}
    return doubts.with_warnings(function(workspace, **arguments))
