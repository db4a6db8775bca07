"""The command that makes a token."""

import secrets

import click

from service import users


@click.command()
@click.argument("name")
@click.argument("role", type=click.Choice(users.ROLES))
def token(name: str, role: str) -> None:
    """Make a token for the user NAME.

    Its line for the tokens file goes to standard output, and holds only a hash. The token itself
    goes to standard error, and is kept nowhere.
    """
    if not users.NAME.fullmatch(name) or name != name.strip():
        raise click.BadParameter(
            "Use up to 64 letters, digits, spaces and . _ @ -.", param_hint="NAME"
        )
    secret = secrets.token_hex(24)
    click.echo(f"The token of {name}, which cannot be shown again: {secret}", err=True)
    click.echo(f"{name} {role} {users.hashed(secret)}")
