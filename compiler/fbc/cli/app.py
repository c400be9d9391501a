"""The `fbc` command and its subcommands."""

from collections.abc import Callable
from typing import Annotated

import typer

import fbc
from fbc.cli.choices import CommandWithChoices
from fbc.cli.commands import check, compile, diff, questions, simulate, starter, verify
from fbc.cli.streams import print_lines

_COMMANDS: dict[str, Callable[..., None]] = {
    "compile": compile.command,
    "check": check.command,
    "verify": verify.command,
    "simulate": simulate.command,
    "explain": questions.explain_command,
    "size": questions.size_command,
    "diff": diff.command,
    "init": starter.init_command,
    "schema": starter.schema_command,
}


def _show_version(asked: bool) -> None:
    if asked:
        print_lines([f"fbc {fbc.__version__}"])
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    """Compile a multi-cell wireless fieldbus, described in YAML, to verified slot tables.

    \b
    Example:
      fbc init plant.yaml
      fbc compile plant.yaml -o build

    \b
    Exit codes:
      0   done
      1   no: the traffic does not fit, or a schedule or folder fails its check
      2   the spec, a file or the command line is wrong
      3   undecided: no schedule found, and none proved impossible
      70  a bug in fbc
    """


def make_app() -> typer.Typer:
    """Assembles the command from its subcommands."""
    app = typer.Typer(
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback(no_args_is_help=True)(_root)
    for name, command in _COMMANDS.items():
        app.command(name, cls=CommandWithChoices)(command)
    return app
