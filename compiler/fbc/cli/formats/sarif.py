"""Diagnostics as SARIF 2.1.0."""

import re
from collections.abc import Sequence
from typing import Any
from urllib.parse import quote

from fbc import Code, Diagnostic, Position, __version__
from fbc.cli.formats.escape import visible
from fbc.cli.formats.parts import from_working_folder, paragraph

_SARIF_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_LINK = re.compile(r"\[([^\[\]]*)\](?=\()")


def sarif_document(diagnostics: Sequence[Diagnostic], *, answered: bool = False) -> dict[str, Any]:
    """One run of fbc, which has `answered` if its errors are a verdict on the plant.

    GitHub refuses a result without a place, so such a diagnostic becomes a notification. In SARIF,
    a notification of an error means that the tool itself failed, which a verdict does not.
    """
    placed = [(found, found.position) for found in diagnostics if found.position]
    unplaced = [found for found in diagnostics if not found.position]
    kinds = list(dict.fromkeys(found.kind for found, _ in placed))
    driver = {"name": "fbc", "version": __version__, "rules": [_rule(kind) for kind in kinds]}
    notifications = [_notification(found, answered) for found in unplaced]
    invocation = {
        "executionSuccessful": all(each["level"] != "error" for each in notifications),
        "toolExecutionNotifications": notifications,
    }
    run = {
        "tool": {"driver": driver},
        "invocations": [invocation],
        "columnKind": "unicodeCodePoints",
        "results": [_result(found, at, kinds.index(found.kind)) for found, at in placed],
    }
    return {"$schema": _SARIF_SCHEMA, "version": "2.1.0", "runs": [run]}


def _notification(found: Diagnostic, answered: bool) -> dict[str, Any]:
    level = "warning" if answered and found.severity == "error" else found.severity
    return {"descriptor": {"id": found.code}, **_report(found), "level": level}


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
        "message": _message(paragraph(found)),
        "properties": dict(found.data),
    }


def _message(lines: Sequence[str]) -> dict[str, str]:
    """Escapes text for SARIF, where braces mark placeholders and `[text](target)` is a link."""
    text = "\n".join(map(visible, lines)).replace("{", "{{").replace("}", "}}")
    return {"text": _LINK.sub(r"\\[\1\\]", text)}


def _location(position: Position) -> dict[str, Any]:
    path = from_working_folder(position)
    uri = path.as_uri() if path.is_absolute() else quote(path.as_posix(), errors="surrogateescape")
    region = {
        "startLine": position.line,
        "startColumn": position.column,
        "endLine": position.line,
        "endColumn": position.column + position.length,
    }
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}
