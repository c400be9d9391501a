"""`fbc compile`."""

from pathlib import Path
from typing import Annotated

import typer

import fbc
from fbc.cli.flags import Format, Report, Spec, Verbose, with_settings
from fbc.cli.outcome import show_result, working


@with_settings()
def command(
    settings: fbc.Settings,
    spec: Spec,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="The output folder.")
    ] = Path("build"),
    style: Format = "text",
    report: Report = None,
    depfile: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="List the inputs here, for Make, Ninja or CMake."),
    ] = None,
    verbose: Verbose = False,
) -> None:
    """Plan and verify a schedule, and write every device's tables.

    On any failure the output folder stays as it was. Flags win over the spec's `options`.

    \b
    Example:
      fbc compile plant.yaml -o tables --baseline tables/schedule.json
    """
    with working(style, verbose) as progress:
        build = fbc.compile_spec(
            spec, output, settings=settings, report=report, depfile=depfile, progress=progress
        )
    show_result(build, style)
