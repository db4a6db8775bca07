"""Commands that run the service."""

import os
import socket
import time

import click

from service import machine, users
from service.cli.startup import migrate, migrate_apart, plain_errors, read_settings
from service.jobs import EXECUTOR
from service.settings import is_loopback

# A web process stays under 300 MB, and must leave room for the jobs.
_WEB_PROCESS_MB = 600


def _require_free(host: str, port: int) -> None:
    """gunicorn would log a dozen lines, none of which says what to change."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    deadline = time.monotonic() + 3  # the workers of a killed service take a moment to let go
    while True:
        try:
            socket.create_server((host, port), family=family).close()
        except OSError as error:
            if time.monotonic() > deadline:
                message = f"{error.strerror}. Choose another --port or --host."
                raise click.ClickException(message) from None
            time.sleep(0.2)
        else:
            return


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="Address to listen on.")
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
@click.option(
    "--workers", type=click.IntRange(1), help="Web processes.  [default: cores, at most 4]"
)
@click.option("--allow-anonymous", is_flag=True, help="Serve other machines without tokens.")
def serve(host: str, port: int, workers: int | None, allow_anonymous: bool) -> None:
    """Migrate, then run the web service and, without a broker, the job runner."""
    from service import server

    settings = read_settings()
    loopback_only = not (settings.has_users() or allow_anonymous)
    if loopback_only and not is_loopback(host):
        raise click.ClickException(
            f"{host} is not a loopback address. Set TOPOGRAPH_API_TOKENS, "
            "or pass --allow-anonymous to let anyone in."
        )
    with plain_errors():
        users.require_good_file(settings)
    # After USR2, gunicorn's old master hands its socket to this new one.
    if "GUNICORN_PID" not in os.environ:
        _require_free(host.strip("[]"), port)
    migrate_apart(settings)
    server.serve(
        settings, host, port, workers or machine.processes(4, _WEB_PROCESS_MB), loopback_only
    )


def _families(context: click.Context, parameter: click.Parameter, text: str) -> list[str]:
    """Celery's own name for a queue stands for its whole family."""
    names = [name.strip().removeprefix("topograph.").split(".")[0] for name in text.split(",")]
    if not set(names) <= {"requests", "precomputation"}:
        raise click.BadParameter("Choose requests, precomputation, or both with a comma between.")
    return sorted(set(names))


@click.command()
@click.option(
    "--queues",
    default="requests,precomputation",
    show_default=True,
    callback=_families,
    help="The kinds of work to take.",
)
def worker(queues: list[str]) -> None:
    """Take jobs from the broker."""
    settings = read_settings()
    if not settings.broker_url:
        raise click.ClickException(
            "TOPOGRAPH_BROKER_URL is not set. Set it to a redis:// URL; "
            "without a broker, `topograph serve` runs the jobs itself."
        )
    migrate_apart(settings)
    from service.jobs.broker import worker as celery_worker

    with plain_errors():
        celery_worker.require_usable(settings.broker_url)
    raise SystemExit(celery_worker.work(settings, EXECUTOR, queues))


@click.group()
def db() -> None:
    """Look after the database."""


@db.command()
def upgrade() -> None:
    """Migrate the schema to this version's."""
    migrate(read_settings())
    click.echo("The schema is up to date.")
