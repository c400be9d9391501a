"""What `fbc explain` says of one flow, station or cell."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from fbc.model.plant import Plant
from fbc.model.schedule import Schedule, ScheduledFlow, ScheduledStation
from fbc.model.wording import listed, reward_text

Row = tuple[str, str]
"""A label and its line. The label of a further line is empty."""


@dataclass(frozen=True, slots=True)
class Subject:
    """The explanation of one flow, station or cell."""

    facts: dict[str, Any]
    """As JSON values."""
    lines: list[str]
    """The same for people."""


def flow_subject(flow: ScheduledFlow, facts: dict[str, Any], lines: list[str]) -> Subject:
    """Puts what identifies a flow before what is said of it."""
    where = f"{flow.direction} of {flow.station} in" if flow.station else "in"
    worth = "required" if flow.reward is None else f"reward {reward_text(flow.reward)}"
    state = "admitted" if flow.admitted else "not admitted"
    identity = {"kind": "flow", "name": flow.name, "cell": flow.cell, **route_facts(flow)}
    return Subject(
        {**identity, "admitted": flow.admitted, **facts},
        [f"Flow {flow.name} ({where} {place_text(flow)}, {worth}): {state}", *indented(lines)],
    )


def queue_of(plant: Plant, schedule: Schedule, flow: ScheduledFlow) -> list[ScheduledFlow]:
    """The admitted flows in the queue of this one, which is among them."""
    if not plant.rules.shared_queues:
        return [flow]
    key = flow.station, flow.direction
    return [f for f in schedule.flows if f.admitted and (f.station, f.direction) == key]


def place_text(entry: ScheduledStation | ScheduledFlow) -> str:
    """Names the cell of a station or flow, or its route."""
    return f"cells {listed(entry.cells, 4)}" if entry.cells else f"cell {entry.cell}"


def route_facts(entry: ScheduledStation | ScheduledFlow) -> dict[str, Any]:
    """Gives the route of a station or flow that moves, and nothing for any other."""
    return {"route": list(entry.cells)} if entry.cells else {}


def indented(lines: Iterable[str]) -> list[str]:
    """Indents the lines that are not blank."""
    return [f"  {line}" if line else "" for line in lines]
