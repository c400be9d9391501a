"""How the service that flows get differs between two schedules."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from fbc.model.schedule import Schedule, ScheduledFlow

FlowChangeKind = Literal["added", "dropped", "slower", "faster", "weaker", "retimed"]

_TIMES = ("release", "jitter")


class Figure(NamedTuple):
    """A field of schedule.json that differs for a flow, in each schedule's own slots."""

    name: str
    old: float | None
    new: float | None

    @property
    def is_time(self) -> bool:
        return self.name in _TIMES


@dataclass(frozen=True, slots=True)
class FlowChange:
    """A flow that starts or stops running, whose times change, or that bears loss less well."""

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
    timed: bool = False
    """In either schedule."""
    figures: tuple[Figure, ...] = ()
    """A release or jitter that differs, and each figure of loss that is worse."""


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
        return replace(_about(old, "dropped"), old_delay=old.worst_delay, reason=reason)
    if old is None:
        return replace(_about(new, "added"), new_delay=new.worst_delay)
    growth = 0
    if old.worst_delay is not None and new.worst_delay is not None:
        growth = new.worst_delay * new_unit - old.worst_delay * old_unit
    times, losses = tuple(_other_times(old, new, old_unit, new_unit)), tuple(_weaker(old, new))
    change: FlowChangeKind
    if growth:
        change = "slower" if growth > 0 else "faster"
    elif losses or times:
        change = "weaker" if losses else "retimed"
    else:
        return None
    return replace(
        _about(new, change),
        old_delay=old.worst_delay,
        new_delay=new.worst_delay,
        timed=old.timed or new.timed,
        figures=times + losses,
    )


def _about(flow: ScheduledFlow, change: FlowChangeKind) -> FlowChange:
    return FlowChange(flow.name, flow.cell, change, cells=flow.cells, timed=flow.timed)


def _other_times(
    old: ScheduledFlow, new: ScheduledFlow, old_unit: int, new_unit: int
) -> Iterator[Figure]:
    for name in _TIMES:
        before, after = getattr(old, name), getattr(new, name)
        if (before and before * old_unit) != (after and after * new_unit):
            yield Figure(name, before, after)


def _weaker(old: ScheduledFlow, new: ScheduledFlow) -> Iterator[Figure]:
    """Yields the figures of loss that get worse. One that is no longer stated counts as worse."""
    worse_by = {"retries": -1, "miss_probability": 1, "misses_survived": -1, "trips_per_day": 1}
    for name, sign in worse_by.items():
        before, after = getattr(old, name), getattr(new, name)
        if before is not None and (after is None or sign * after > sign * before):
            yield Figure(name, before, after)
