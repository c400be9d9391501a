"""`fbc check`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated

import typer

import fbc
from fbc.cli.flags import Format, Report, Spec, Verbose, with_settings
from fbc.cli.outcome import is_verdict, show
from fbc.cli.progress import progress_line

_ANSWERS = {
    ("c1", True): "yes: each cell fits beside all the neighbours listed before it",
    ("c1", False): "no: a cell does not fit beside all the neighbours listed before it",
    ("c2", True): "yes: G-schedule places the cells in the order listed",
    ("c2", False): "no: G-schedule fails on the cells in the order listed",
    ("c3", True): "yes: a schedule exists",
    ("c3", False): "no: it is proved that no schedule exists",
}


@with_settings()
def command(
    settings: fbc.Settings,
    spec: Spec,
    against: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="Take DIR's schedule as the baseline, and fail if DIR is out of date.",
        ),
    ] = None,
    style: Format = "text",
    report: Report = None,
    verbose: Verbose = False,
) -> None:
    """Give the verdict of `compile`, and write nothing.

    \b
    Example:
      fbc check plant.yaml --against tables --strict
    """
    try:
        with progress_line(verbose) as progress:
            build = fbc.check_spec(
                spec, against=against, settings=settings, report=report, progress=progress
            )
    except fbc.FbcError as error:
        claims = _claims_of_failure(error.diagnostics)
        document = {"schedulability": claims} if claims else None
        show(
            error.diagnostics,
            style,
            document=document,
            summary=_claim_lines(claims),
            answered=is_verdict(error),
        )
        raise typer.Exit(error.exit_code) from None
    document = build.document()
    summary = [*build.summary(), *_claim_lines(document["schedulability"])]
    show(build.diagnostics, style, document=document, summary=summary)


def _claims_of_failure(diagnostics: Sequence[fbc.Diagnostic]) -> dict[str, bool | None]:
    """What the planner's errors say of the required traffic; empty for any other failure."""
    facts = [found.data for found in diagnostics if found.severity == "error"]
    facts = [data for data in facts if "proven" in data]
    if not facts:
        return {}
    impossible = any(data["proven"] for data in facts)
    return {"c1": facts[0].get("c1"), "c2": facts[0].get("c2"), "c3": False if impossible else None}


def _claim_lines(claims: Mapping[str, bool | None]) -> list[str]:
    return [
        f"  {key.upper():9} {'unknown' if answer is None else _ANSWERS[key, answer]}"
        for key, answer in claims.items()
    ]
