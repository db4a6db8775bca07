"""Where a request meets its task: answered at once if that is quick, else through a job."""

from collections.abc import Callable
from typing import Any, NamedTuple

from service.arithmetic import effort
from service.arithmetic.analysis import ALGORITHM_VERSION
from service.arithmetic.counting import discriminants_in
from service.arithmetic.limits import Limits
from service.catalog import ranges
from service.catalog.workspace import TASKS, Workspace
from service.jobs.client import Bell, JobClient
from service.notation import exact_json
from service.settings import Settings
from service.store.database import Database
from service.store.results import Row
from service.version import __version__

_INLINE_SECONDS = 0.07


class Ready(NamedTuple):
    """An answer that was quick enough for the web thread."""

    body: bytes
    hit: bool


class Ticket(NamedTuple):
    """A job's id, and whether its answer was stored or known before it was asked for."""

    job_id: str
    hit: bool


class Desk:
    def __init__(self, settings: Settings, bell: Bell) -> None:
        self.settings, self.limits = settings, Limits.taken_from(settings)
        self.database = Database(settings.database_url)
        edition = (__version__, ALGORITHM_VERSION, settings.job_seconds, settings.job_memory_mb)
        self.jobs = JobClient(self.database, settings, bell, repr(edition))

    def workspace(self, requested_by: str | None) -> Workspace:
        return Workspace(self.settings, self.limits, self.database, requested_by)

    def ask(
        self,
        function: Callable[..., Any],
        arguments: dict[str, Any],
        requested_by: str | None,
        encode: Callable[[Any], bytes],
        bulky: bool = False,
    ) -> Ready | Ticket:
        """`bulky` input could outrun the budget between checkpoints, so it goes to a job."""
        workspace = self.workspace(requested_by)
        if not bulky:
            try:
                with effort.Budget(_INLINE_SECONDS):
                    body = encode(function(workspace, **arguments))
                workspace.require_result_within(len(body))
                return Ready(body, workspace.hit)
            except effort.OverBudget:
                pass
        reuse = workspace.hit or not TASKS[function.__name__].stores
        job = self.submit(function, arguments, requested_by, reuse)
        return Ticket(job["id"], workspace.hit or job["state"] == "succeeded")

    def _order(self, arguments: dict[str, Any]) -> bytes:
        """What a `Performer` reads."""
        order = {"arguments": dict(sorted(arguments.items())), "limits": self.settings.limits()}
        return exact_json.encode(order, "number")

    def submit(
        self,
        function: Callable[..., Any],
        arguments: dict[str, Any],
        requested_by: str | None,
        reuse_success: bool = True,
    ) -> Row:
        order = self._order(arguments)
        return self.jobs.submit(function.__name__, order, requested_by, reuse_success)

    def precompute(self, first: int, last: int, requested_by: str | None) -> Row:
        """A job whose chunks any worker may take."""
        chunks = ranges.precomputation_chunks(self.workspace(requested_by), first, last)
        result = {"from": first, "to": last, "discriminants": discriminants_in(first, last)}
        return self.jobs.submit(
            ranges.precompute.__name__,
            self._order({"first": first, "last": last}),
            requested_by,
            chunks=[self._order({"first": low, "last": high}) for low, high in chunks],
            result=exact_json.encode(result, "number"),
        )
