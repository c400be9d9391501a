"""What a diagnostic says about one conflict."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from fbc.model.codes import Code
from fbc.model.plant import Flow
from fbc.model.source import Position
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance

SEARCHED = "Proved impossible: an exact search has ruled out every way to serve these cells."


@dataclass(frozen=True)
class Statement:
    """A diagnostic's code, words and place, without the table and the mends."""

    code: Code
    message: str
    grounds: str
    """What has been proved, or that nothing has."""
    hint: str
    position: Position | None = None
    """Where to point, if not at the heaviest cell."""
    capacity: int | None = None
    """What the cells' grants add up against, if they do."""
    data: Mapping[str, Any] = field(default_factory=dict)


def deadline_key(flow: Flow, slots: int) -> str:
    """The key of the spec that limits the flow's delay, in a superframe of so many slots."""
    if flow.timed and (flow.deadline is None or flow.deadline > flow.cycle(slots)):
        return "period"
    return "watchdog" if flow.deadline == flow.watchdog_deadline else "deadline"


def required_flows(instance: Instance, conflict: Conflict) -> list[int]:
    """The flows that the conflict's cells require."""
    return [flow for cell in conflict.cells for flow in instance.required_in[cell]]
