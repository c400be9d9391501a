"""Diagnostics for programs: fbc's own JSON, GitHub's workflow commands, and SARIF 2.1.0."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote

from fbc import Code, Diagnostic, Position, __version__
from fbc.cli.format_escape import printable, visible
from fbc.cli.format_text import with_column

_SARIF_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_GITHUB_DATA = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_GITHUB_PROPERTY = _GITHUB_DATA | str.maketrans({":": "%3A", ",": "%2C"})
_LINK = re.compile(r"\[([^\[\]]*)\](?=\()")


def json_document(diagnostics: Sequence[Diagnostic]) -> dict[str, Any]:
    return {"diagnostics": [_json_entry(found) for found in diagnostics]}


def _json_entry(found: Diagnostic) -> dict[str, Any]:
    return {
        "severity": found.severity,
        "code": found.code,
        "message": with_column(found.message, found.position),
        **_json_place(found.position),
        "hint": found.hint,
        "related": [{"message": message, **_json_place(at)} for message, at in found.related],
        "data": dict(found.data),
    }


def _json_place(position: Position | None) -> dict[str, Any]:
    if position is None:
        return {"file": None, "line": None, "column": None}
    return {"file": position.source.path, "line": position.line, "column": position.column}


def github_lines(diagnostics: Sequence[Diagnostic]) -> str:
    return "".join(_annotation(found) for found in diagnostics)


def _annotation(found: Diagnostic) -> str:
    properties: dict[str, object] = {}
    if at := found.position:
        properties = {
            "file": visible(_from_working_folder(at).as_posix()),
            "line": at.line,
            "endLine": at.line,
            "col": at.column,
            "endColumn": at.column + at.length - 1,
        }
    properties["title"] = found.code
    listed = ",".join(f"{k}={str(v).translate(_GITHUB_PROPERTY)}" for k, v in properties.items())
    notes = [f"{position}: {message}" for message, position in found.related]
    # The runner prints the message again, line by line, so each line must be inert by itself.
    message = "\n".join(map(printable, _paragraph(found, notes)))
    return f"::{found.severity} {listed}::{message.translate(_GITHUB_DATA)}\n"


def _paragraph(found: Diagnostic, notes: Sequence[str] = ()) -> list[str]:
    hint = [f"hint: {found.hint}"] if found.hint else []
    return [with_column(found.message, found.position), *notes, *found.details, *hint]


def _from_working_folder(position: Position) -> Path:
    """CI finds a file by its path from the checkout's root, which is where CI runs fbc."""
    path = Path(position.source.path)
    with suppress(OSError, ValueError):
        return path.relative_to(Path.cwd())
    return path


def sarif_document(diagnostics: Sequence[Diagnostic]) -> dict[str, Any]:
    """GitHub refuses a result without a place, so such a diagnostic becomes a notification."""
    placed = [(found, found.position) for found in diagnostics if found.position]
    unplaced = [found for found in diagnostics if not found.position]
    kinds = list(dict.fromkeys(found.kind for found, _ in placed))
    driver = {"name": "fbc", "version": __version__, "rules": [_rule(kind) for kind in kinds]}
    invocation = {
        "executionSuccessful": all(found.severity == "warning" for found in unplaced),
        "toolExecutionNotifications": [
            {"descriptor": {"id": found.code}, **_report(found)} for found in unplaced
        ],
    }
    run = {
        "tool": {"driver": driver},
        "invocations": [invocation],
        "columnKind": "unicodeCodePoints",
        "results": [_result(found, at, kinds.index(found.kind)) for found, at in placed],
    }
    return {"$schema": _SARIF_SCHEMA, "version": "2.1.0", "runs": [run]}


def _rule(kind: Code) -> dict[str, Any]:
    return {
        "id": kind.name,
        "shortDescription": {"text": kind.name.replace("-", " ").capitalize()},
        "fullDescription": _message([kind.cause]),
        "help": _message([kind.mend]),
        "defaultConfiguration": {"level": kind.severity},
    }


def _result(found: Diagnostic, position: Position, rule: int) -> dict[str, Any]:
    return {
        "ruleId": found.code,
        "ruleIndex": rule,
        **_report(found),
        "locations": [_location(position)],
        "relatedLocations": [
            {"id": number, "message": _message([message]), **_location(at)}
            for number, (message, at) in enumerate(found.related, 1)
        ],
    }


def _report(found: Diagnostic) -> dict[str, Any]:
    return {
        "level": found.severity,
        "message": _message(_paragraph(found)),
        "properties": dict(found.data),
    }


def _message(lines: Sequence[str]) -> dict[str, str]:
    """In SARIF, braces mark placeholders and `[text](target)` is a link."""
    text = "\n".join(map(visible, lines)).replace("{", "{{").replace("}", "}}")
    return {"text": _LINK.sub(r"\\[\1\\]", text)}


def _location(position: Position) -> dict[str, Any]:
    path = _from_working_folder(position)
    uri = path.as_uri() if path.is_absolute() else quote(path.as_posix(), errors="surrogateescape")
    region = {
        "startLine": position.line,
        "startColumn": position.column,
        "endLine": position.line,
        "endColumn": position.column + position.length,
    }
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}
