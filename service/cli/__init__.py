"""The `topograph` command. Each command imports what it needs, to keep processes small."""

import click

from service.cli import data, processes, proofs, tokens
from service.version import __version__

_WITHOUT_A_ROUTE = (
    processes.serve,
    processes.worker,
    processes.db,
    data.precompute,
    data.export,
    data.import_,
    data.verify,
    tokens.token,
    proofs.confirm,
    proofs.confirm_group,
)


class _Commands(click.Group):
    """The command of a question is made from its description, and only when it is called for."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        from service.cli import questions

        return sorted([*self.commands, *questions.NAMES])

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in self.commands:
            return self.commands[cmd_name]
        from service.cli import questions

        return questions.command(cmd_name.replace("_", "-"))


@click.group(
    cls=_Commands,
    commands=_WITHOUT_A_ROUTE,
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="topograph")
def main() -> None:
    """A service for integral binary quadratic forms. Settings are TOPOGRAPH_… variables."""
