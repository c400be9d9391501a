"""Diagnostics as GitHub's workflow commands, which annotate a pull request."""

from collections.abc import Sequence

from fbc import Diagnostic
from fbc.cli.formats.escape import printable, visible
from fbc.cli.formats.parts import from_working_folder, paragraph
from fbc.cli.formats.refusal import verdict_lines

_COMMANDS = {"error": "error", "warning": "warning", "note": "notice"}
_GITHUB_DATA = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_GITHUB_PROPERTY = _GITHUB_DATA | str.maketrans({":": "%3A", ",": "%2C"})


def github_lines(diagnostics: Sequence[Diagnostic]) -> str:
    """Formats each diagnostic as one workflow command."""
    return "".join(_annotation(found) for found in diagnostics)


def _annotation(found: Diagnostic) -> str:
    properties: dict[str, object] = {}
    if at := found.position:
        properties = {
            "file": visible(from_working_folder(at).as_posix()),
            "line": at.line,
            "endLine": at.line,
            "col": at.column,
            "endColumn": at.column + at.length - 1,
        }
    properties["title"] = found.code
    listed = ",".join(f"{k}={str(v).translate(_GITHUB_PROPERTY)}" for k, v in properties.items())
    notes = [f"{position}: {message}" for message, position in found.related]
    # The runner prints the message again, line by line, so each line must be inert by itself.
    message = "\n".join(map(printable, [*verdict_lines(found), *paragraph(found, notes)]))
    return f"::{_COMMANDS[found.severity]} {listed}::{message.translate(_GITHUB_DATA)}\n"
