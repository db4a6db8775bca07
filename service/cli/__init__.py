"""The `topograph` command. Each command imports what it needs, to keep processes small."""

import click

from service.cli import data, processes, questions
from service.version import __version__


@click.group()
@click.version_option(__version__, prog_name="topograph")
def main() -> None:
    """A service for integral binary quadratic forms. Settings are TOPOGRAPH_… variables."""


for _command in (
    *questions.COMMANDS,
    processes.serve,
    processes.worker,
    processes.db,
    data.precompute,
    data.export,
    data.import_,
    data.verify,
):
    main.add_command(_command)
