"""Finds the verdict that the planner's errors carry, for the formats that people read."""

from collections.abc import Mapping, Sequence
from typing import Any

from fbc import Diagnostic


def verdict_lines(found: Diagnostic) -> list[str]:
    """The verdict on the whole plant, if this is the worst of a refusal's groups."""
    verdict = found.data.get("verdict")
    return [verdict["summary"], verdict["advice"]] if verdict else []


def other_stretches(errors: Sequence[Diagnostic]) -> list[tuple[Diagnostic, Mapping[str, Any]]]:
    """Each stretch of a refusal but the first, with its worst group."""
    worst: dict[int, Diagnostic] = {}
    for found in errors:
        worst.setdefault(found.data["stretch"], found)
    stretches = errors[0].data["verdict"]["stretches"]
    return [(found, stretches[number]) for number, found in worst.items() if number]
