"""Runs a job, prints what came of it in the format asked for, and sets the exit code."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Protocol

import typer

import fbc
from fbc.cli.formats.github import github_lines
from fbc.cli.formats.json import json_document
from fbc.cli.formats.sarif import sarif_document
from fbc.cli.formats.text import print_text
from fbc.cli.progress import progress_line
from fbc.cli.streams import print_data, print_lines, tolerating_lost_stderr

MACHINE_FORMATS = ("json", "github", "sarif")


class CommandResult(Protocol):
    """What each function of the public API returns, as far as printing needs it."""

    @property
    def diagnostics(self) -> Sequence[fbc.Diagnostic]: ...
    def document(self) -> dict[str, Any]: ...
    def summary(self) -> list[str]: ...


@contextmanager
def working(style: str, verbose: bool = False) -> Iterator[Callable[[str], None]]:
    """Yields a progress callback. An `FbcError` in the block is printed, and ends the command."""
    try:
        with progress_line(verbose) as progress:
            yield progress
    except fbc.FbcError as error:
        show(error.diagnostics, style, answered=is_verdict(error))
        raise typer.Exit(error.exit_code) from None


def is_verdict(error: fbc.FbcError) -> bool:
    """Whether fbc did its work, and the answer is no or undecided."""
    return not isinstance(error, fbc.InputError)


def show_result(result: CommandResult, style: str) -> None:
    """Prints a command's result in the format asked for."""
    if style == "json":
        show(result.diagnostics, style, document=result.document())
    else:
        show(result.diagnostics, style, summary=result.summary(), answered=True)


def show(
    diagnostics: Sequence[fbc.Diagnostic],
    style: str,
    *,
    document: Mapping[str, Any] | None = None,
    summary: Sequence[str] = (),
    answered: bool = False,
) -> None:
    """Prints diagnostics in the format asked for.

    JSON gets `document` beside the diagnostics; formats that people read get `summary`.
    """
    if style == "json":
        _print_json({**json_document(diagnostics), **(document or {})})
    elif style == "sarif":
        _print_json(sarif_document(diagnostics, answered=answered))
    elif style == "github":
        print_data(github_lines(diagnostics))
        print_lines(summary)
    else:
        with tolerating_lost_stderr():
            print_text(diagnostics)
        print_lines(summary)


def _print_json(document: Mapping[str, Any]) -> None:
    print_data(json.dumps(document, indent=2) + "\n")
