"""`fbc init` and `fbc schema`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

import fbc
from fbc.cli import choices
from fbc.cli.outcome import working
from fbc.cli.streams import print_data, print_lines


def init_command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The spec to create.")] = Path(
        "plant.yaml"
    ),
    platform: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="The radio stack to write it for: {platforms}.",
            autocompletion=choices.platforms,
        ),
    ] = "generic",
) -> None:
    """Write a commented starter spec, never over an existing file.

    \b
    Example:
      fbc init tunnel.yaml --platform rt-wifi
    """
    with working("text"):
        fbc.init_spec(file, platform=platform)
    print_lines([f"Wrote {file}. Edit it, then run: fbc compile {shlex.quote(str(file))}"])


def schema_command() -> None:
    """Print the spec's JSON Schema, for editors.

    \b
    Example:
      fbc schema > plant.schema.json
    """
    print_data(fbc.spec_schema())
