"""`fbc diff`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

import fbc
from fbc.cli.outcome import show_result, working
from fbc.cli.streams import print_data


def command(
    old: Annotated[
        Path, typer.Argument(metavar="OLD", help="The live schedule.json, or its folder.")
    ],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The one to roll out.")],
    style: Annotated[
        Literal["text", "json", "markdown"],
        typer.Option("--format", help="For people, programs or a pull request."),
    ] = "text",
) -> None:
    """Show what changed, and which devices to flash in what order.

    Exits with 0 whether or not the schedules differ.

    \b
    Example:
      fbc diff live/schedule.json build/schedule.json --format markdown
    """
    with working(style):
        difference = fbc.diff_schedules(old, new)
    if style == "markdown":
        print_data(difference.markdown())
    else:
        show_result(difference, style)
