"""The command line. A new command is a module in `commands` and one line here."""

import sys

import typer

from engine.errors import InputError
from searchlens.commands.dashboard import dashboard

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
app.callback(invoke_without_command=True)(dashboard)


def main() -> None:
    try:
        app(prog_name="searchlens")
    except InputError as error:
        print(f"searchlens: {error}", file=sys.stderr)
        sys.exit(2)
