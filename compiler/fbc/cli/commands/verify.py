"""`fbc verify`."""

from pathlib import Path
from typing import Annotated

import typer

import fbc
from fbc.cli.flags import Format, Ignore, Spec, Strict
from fbc.cli.outcome import show_result, working


def command(
    spec: Spec,
    schedule: Annotated[
        Path, typer.Argument(metavar="SCHEDULE", help="A schedule.json, or its folder.")
    ],
    style: Format = "text",
    ignore: Ignore = None,
    strict: Strict = False,
) -> None:
    """Check any schedule against the spec, from its grants alone.

    A broken rule is an error. A figure that the grants do not bear out is a warning.

    \b
    Example:
      fbc verify plant.yaml build/schedule.json
    """
    settings = fbc.Settings(ignore=ignore, strict=strict)
    with working(style) as progress:
        verification = fbc.verify_schedule(spec, schedule, settings=settings, progress=progress)
    show_result(verification, style)
