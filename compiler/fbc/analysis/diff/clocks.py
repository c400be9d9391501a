"""What a tree of clocks asks of a rollout: an order, and word of who is left without the time."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from itertools import pairwise
from typing import NamedTuple

from fbc.analysis.diff.devices import DeviceChange
from fbc.model.schedule import Schedule, ScheduledCell
from fbc.tables.motes import beacon_of

_Parents = Mapping[str, str | None]


class Outage(NamedTuple):
    """The cells whose motes get no beacon while a step flashes the radios that send them."""

    cells: tuple[str, ...] = ()
    rejoin: bool = False
    """Whether a coordinator is among those radios. It counts slots from 0 again."""


NO_OUTAGE = Outage()


class Clocks:
    """The old tree and the new. Either is empty if its platform has none."""

    def __init__(self, old: Schedule, new: Schedule) -> None:
        self._old, self._new = (
            {cell.name: cell for cell in side.cells if beacon_of(cell)} for side in (old, new)
        )
        self._before, self._after = (
            {name: cell.clock_from for name, cell in side.items()}
            for side in (self._old, self._new)
        )
        self._in_step = _hopping(old) == _hopping(new)
        self._beacon_channel = new.superframe.channels[0]

    def precedences(self, changed: Set[str]) -> Iterator[tuple[str, str]]:
        """Pairs of cells, of which the first must not switch later than the second."""
        adopted = sorted(n for n in changed if self._before.get(n, n) != self._after.get(n, n))
        for name in sorted(changed):
            # A beacon must be on the air before anyone waits for it, and until nobody does.
            if (parent := self._after.get(name)) and not self._keeps_beacon(parent):
                yield parent, name
            if (parent := self._before.get(name)) and not self._keeps_beacon(parent):
                yield name, parent
        for name in adopted:
            # From the top down, or a cell could take its time from one that takes it back.
            yield from ((above, name) for above in _line(self._after, name) if above in adopted)
        # If a cell changes coordinators, any step between would leave neighbours under two.
        staying = (name for name in adopted if name in self._old and name in self._new)
        if any(_line(self._before, name)[-1] != _line(self._after, name)[-1] for name in staying):
            yield from pairwise([*adopted, adopted[0]])

    def disturbs(self, old_name: str, new_name: str) -> bool:
        """Whether one cell's old table and another's new one meet, other than grant with grant."""
        old, new = self._old.get(old_name), self._new.get(new_name)
        if not self._in_step:
            return bool(old or new)  # Links that hop to another beat meet on every channel.
        if old is None or new is None:
            return False
        return old.beacon_slot in self._needed(new, self._new, old_name) or (
            new.beacon_slot in self._needed(old, self._old, new_name)
        )

    def outages(
        self, steps: Iterable[Set[str]], devices: Sequence[DeviceChange]
    ) -> Iterator[Outage]:
        """For each step in turn, the running cells whose time comes through a radio it flashes."""
        flashed = {device.cell for device in devices if 0 in device.radios}
        parents = dict(self._before)
        for step in steps:
            silent = step & flashed & parents.keys()
            rejoin = any(parents[name] is None for name in silent)
            cut_off = _below(parents, silent)
            for name in step:
                parents.pop(name, None)
            parents |= {name: self._after[name] for name in step if name in self._after}
            yield Outage(tuple(sorted(cut_off & parents.keys())), rejoin)

    def _keeps_beacon(self, name: str) -> bool:
        return self._in_step and beacon_of(self._old.get(name)) == beacon_of(self._new.get(name))

    def _needed(
        self, cell: ScheduledCell, cells: Mapping[str, ScheduledCell], other: str
    ) -> set[int | None]:
        """The slots in which the other cell's beacon would do this one harm."""
        slots = {grant.slot for grant in cell.grants if grant.channel == self._beacon_channel}
        parent = cells.get(cell.clock_from or "") if cell.clock_from != other else None
        return {*slots, cell.beacon_slot, *([parent.beacon_slot] if parent else [])}


def _hopping(schedule: Schedule) -> object:
    frame = schedule.superframe
    return schedule.platform, frame.slots, frame.slot_time_ns, frame.channels


def _line(parents: _Parents, name: str) -> list[str]:
    """A cell and those above it, up to its coordinator. An edited file may have a cycle."""
    line = {name: None}
    while (parent := parents.get(name)) is not None and parent not in line:
        line[name := parent] = None
    return list(line)


def _below(parents: _Parents, cells: Set[str]) -> set[str]:
    """These cells, and all that take their time from them."""
    children: dict[str | None, list[str]] = {}
    for name, parent in parents.items() if cells else ():
        children.setdefault(parent, []).append(name)
    found = list(cells)
    for name in found:
        found += children.pop(name, [])
    return set(found)
