"""What `fbc explain` says of one flow, station or cell."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from fbc.model.schedule import ScheduledFlow, ScheduledStation
from fbc.model.wording import listed


@dataclass(frozen=True, slots=True)
class Subject:
    """The explanation of one flow, station or cell."""

    facts: dict[str, Any]
    """As JSON values."""
    lines: list[str]
    """The same for people."""


def place_text(entry: ScheduledStation | ScheduledFlow) -> str:
    """Names the cell of a station or flow, or its route."""
    return f"cells {listed(entry.cells, 4)}" if entry.cells else f"cell {entry.cell}"


def route_facts(entry: ScheduledStation | ScheduledFlow) -> dict[str, Any]:
    """Gives the route of a station or flow that moves, and nothing for any other."""
    return {"route": list(entry.cells)} if entry.cells else {}


def indented(lines: Iterable[str]) -> list[str]:
    """Indents the lines that are not blank."""
    return [f"  {line}" if line else "" for line in lines]
