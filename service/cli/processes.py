"""Commands that run the service."""

import socket
import time

import click

from service.catalog import PERFORMER
from service.cli.startup import migrate, migrate_apart, read_settings
from service.settings import cores, is_loopback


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
    loopback_only = not (settings.api_tokens or allow_anonymous)
    if loopback_only and not is_loopback(host):
        raise click.ClickException(
            f"{host} is not a loopback address. Set TOPOGRAPH_API_TOKENS, "
            "or pass --allow-anonymous to let anyone in."
        )
    _require_free(host.strip("[]"), port)
    migrate_apart(settings)
    server.serve(settings, host, port, workers or min(cores(), 4), loopback_only)


@click.command()
def worker() -> None:
    """Take jobs from the broker."""
    from service.jobs import broker
    from service.jobs.supervision import RunnerProcess

    settings = read_settings()
    if not settings.broker_url:
        raise click.ClickException(
            "TOPOGRAPH_BROKER_URL is not set. Set it to a redis:// URL; "
            "without a broker, `topograph serve` runs the jobs itself."
        )
    migrate_apart(settings)
    broker.work(settings.broker_url, RunnerProcess(settings, PERFORMER))


@click.group()
def db() -> None:
    """Look after the database."""


@db.command()
def upgrade() -> None:
    """Migrate the schema to this version's."""
    migrate(read_settings())
    click.echo("The schema is up to date.")
