"""Diagnostics as fbc's own JSON."""

from collections.abc import Sequence
from typing import Any

from fbc import Diagnostic, Position
from fbc.cli.formats.parts import with_column


def json_document(diagnostics: Sequence[Diagnostic]) -> dict[str, Any]:
    """Formats diagnostics as the top object of `--format json`."""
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
