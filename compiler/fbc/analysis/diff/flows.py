"""How the service that flows get differs between two schedules."""

from dataclasses import dataclass
from typing import Literal

from fbc.model.schedule import Schedule, ScheduledFlow

FlowChangeKind = Literal["added", "dropped", "slower", "faster"]


@dataclass(frozen=True, slots=True)
class FlowChange:
    """A flow that starts or stops running, or whose worst delay changes."""

    name: str
    cell: str
    change: FlowChangeKind
    old_delay: int | None = None
    """In the old schedule's slots."""
    new_delay: int | None = None
    """In the new schedule's slots."""
    reason: str | None = None
    """Why a dropped flow no longer runs."""
    cells: tuple[str, ...] = ()
    """Its route, if its station moves."""


def flow_changes(old: Schedule, new: Schedule) -> tuple[FlowChange, ...]:
    """Lists the flows whose service differs, by name."""
    before = {flow.name: flow for flow in old.flows if flow.admitted}
    after = {flow.name: flow for flow in new.flows}
    slot_times = old.superframe.slot_time_ns, new.superframe.slot_time_ns
    old_unit, new_unit = (time or 1 for time in slot_times) if all(slot_times) else (1, 1)
    changes = (
        _change(before.get(name), after.get(name), old_unit, new_unit)
        for name in sorted(before.keys() | after.keys())
    )
    return tuple(change for change in changes if change)


def _change(
    old: ScheduledFlow | None, new: ScheduledFlow | None, old_unit: int, new_unit: int
) -> FlowChange | None:
    """Classifies one flow. The units make the two schedules' slots comparable."""
    if new is None or not new.admitted:
        if old is None:
            return None
        reason = "removed from the spec" if new is None else new.reason or "rejected"
        return FlowChange(
            old.name, old.cell, "dropped", old.worst_delay, reason=reason, cells=old.cells
        )
    if old is None:
        return FlowChange(new.name, new.cell, "added", new_delay=new.worst_delay, cells=new.cells)
    if old.worst_delay is None or new.worst_delay is None:
        return None
    growth = new.worst_delay * new_unit - old.worst_delay * old_unit
    if growth == 0:
        return None
    change: FlowChangeKind = "slower" if growth > 0 else "faster"
    return FlowChange(new.name, new.cell, change, old.worst_delay, new.worst_delay, cells=new.cells)
