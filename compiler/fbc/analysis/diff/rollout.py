"""An order in which cells can change tables with no collision, broken loop or lost station."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Literal

import networkx as nx

from fbc.analysis.diff.clocks import NO_OUTAGE, Clocks, Outage
from fbc.analysis.diff.devices import DeviceChange
from fbc.analysis.diff.loops import LoopSwitch, loop_switches
from fbc.analysis.diff.routes import route_precedences, vehicle_names
from fbc.model.schedule import Schedule

_Uses = dict[tuple[object, int], str | None]
"""The times and channels at which a cell is on the air, each with the vehicle that alone has it."""
_Occupancy = Mapping[str, _Uses]

_WIFI_CHANNELS_2_4_GHZ = range(1, 15)
_WIFI_CHANNELS_APART = 5


@dataclass(frozen=True, slots=True)
class RolloutStep:
    """Cells that must switch at the same moment, each along with its stations."""

    cells: tuple[str, ...]
    after: tuple[str, ...]
    """The cells of earlier steps whose old tables collide with these cells' new ones, from
    which a station moves here, or which must be ready first for a vehicle's or a clock's sake."""
    loops: tuple[LoopSwitch, ...] = ()
    """The loops that tie some of these cells together."""
    outage: Outage = NO_OUTAGE


@dataclass(frozen=True, slots=True, order=True)
class Move:
    """A station that is given another `cell`. It is known by its name, or by its address."""

    old_name: str
    new_name: str
    source: str
    target: str


@dataclass(frozen=True, slots=True)
class Hazard:
    """Two cells whose tables collide in a way that no order avoids."""

    cells: tuple[str, str]
    tables: Literal["old", "new"]
    """Old tables collide if the cells have become neighbours or lost their common clock; new
    ones if they have stopped being neighbours or gained one."""


class Rollout:
    """The change from one schedule to another, seen from the air.

    Nobody knows when, during a rollout, the plant itself changes. So cells count as neighbours
    if either schedule says so, and slots are only trusted to line up if both say that they do.
    """

    def __init__(self, old: Schedule, new: Schedule) -> None:
        self._old, self._new = old, new
        self._neighbours = sorted(_neighbour_pairs(old) | _neighbour_pairs(new))
        self._common_clock = old.synchronised and new.synchronised
        self._clocks = Clocks(old, new)
        self.moves = tuple(sorted(set(_moves(old, new))))

    def plan(
        self, devices: Sequence[DeviceChange]
    ) -> tuple[tuple[RolloutStep, ...], dict[DeviceChange, str]]:
        """Orders the cells of the devices that need firmware, in groups as small as can be.

        Returns the steps, and for each vehicle the cell in whose step its turn comes.
        """
        vehicles = [device for device in devices if device.cells]
        changed = {device.cell for device in devices if not device.cells}
        changed |= {vehicle.cell for vehicle in vehicles if changed.isdisjoint(vehicle.cells)}
        flashed = {device.station for device in devices if device.station}
        goes_before: nx.DiGraph[str] = nx.DiGraph()
        goes_before.add_nodes_from(changed)
        goes_before.add_edges_from(pair for pair in self._precedences() if changed >= set(pair))
        goes_before.add_edges_from(route_precedences(self._old, self._new, flashed, changed))
        goes_before.add_edges_from(
            p for p in self._clocks.precedences(changed) if changed >= set(p)
        )
        loops = loop_switches(self._old, self._new, changed)
        for loop in loops:
            goes_before.add_edges_from(pairwise((*loop.cells, loop.cells[0])))
        groups = self._ordered_groups(goes_before)

        # These waits follow the order that is already chosen, so they make no group larger.
        rank = {cell: number for number, group in enumerate(groups) for cell in group}
        turns = {}
        for vehicle in vehicles:
            route = [cell for cell in (vehicle.cell, *vehicle.cells) if cell in changed]
            if vehicle.change == "added":
                turns[vehicle] = last = max(route, key=rank.__getitem__)
                goes_before.add_edges_from((cell, last) for cell in route)
            else:
                turns[vehicle] = first = min(route, key=rank.__getitem__)
                goes_before.add_edges_from((first, cell) for cell in route)
        steps = zip(groups, self._clocks.outages(groups, devices), strict=True)
        return tuple(_step(group, goes_before, loops, outage) for group, outage in steps), turns

    def _ordered_groups(self, goes_before: "nx.DiGraph[str]") -> list[set[str]]:
        """Gathers the cells that wait for each other, and sorts the groups."""
        kept = {cell.name for cell in self._new.cells}
        groups = nx.condensation(goes_before)
        members: dict[int, set[str]] = {group: groups.nodes[group]["members"] for group in groups}
        order = nx.lexicographical_topological_sort(
            groups, key=lambda group: min((cell in kept, cell) for cell in members[group])
        )
        return [members[group] for group in order]

    def hazards(self) -> tuple[Hazard, ...]:
        """Lists the neighbours whose old tables collide, or whose new ones do."""
        before = _occupancy(self._old, self._common_clock)
        after = _occupancy(self._new, self._common_clock)
        return (
            *(Hazard(p, "old") for p in self._neighbours if _meet(before, p[0], before, p[1])),
            *(Hazard(p, "new") for p in self._neighbours if _meet(after, p[0], after, p[1])),
        )

    def _precedences(self) -> Iterator[tuple[str, str]]:
        """Pairs of cells, of which the first must not switch later than the second."""
        # The old cell's step switches a station off, so the new cell's must have the last word.
        yield from ((move.source, move.target) for move in self.moves)
        by_slot = self._common_clock and _timing(self._old) == _timing(self._new)
        before = _occupancy(self._old, by_slot, with_beacons=True)
        before = _spread(before, _overlaps(self._old, self._new))
        after = _occupancy(self._new, by_slot, with_beacons=True)
        in_earshot = [
            *self._neighbours,
            *((second, first) for first, second in self._neighbours),
            # Neither schedule says whether a removed cell would hear an added one.
            *product(before.keys() - after.keys(), after.keys() - before.keys()),
        ]
        yield from (pair for pair in in_earshot if _meet(before, pair[0], after, pair[1]))
        yield from (pair for pair in in_earshot if self._clocks.disturbs(*pair))


def _moves(old: Schedule, new: Schedule) -> Iterator[Move]:
    """Yields the stations that change cells and have no route, matched by name or by address."""
    places = [
        {(each.name, each.cell, each.mac) for each in side.stations if not each.cells}
        for side in (old, new)
    ]
    left, arrived = sorted(places[0] - places[1], key=str), places[1] - places[0]
    by_name = {name: (name, cell) for name, cell, _ in left}
    by_address = {mac: (name, cell) for name, cell, mac in left if mac}
    for name, cell, mac in arrived:
        for old_name, source in filter(None, (by_name.get(name), by_address.get(mac or ""))):
            if source != cell:
                yield Move(old_name, name, source, cell)


def _step(
    cells: set[str], goes_before: "nx.DiGraph[str]", loops: list[LoopSwitch], outage: Outage
) -> RolloutStep:
    earlier = {other for cell in cells for other in goes_before.predecessors(cell)}
    ties = tuple(loop for loop in loops if loop.cells[0] in cells)
    return RolloutStep(tuple(sorted(cells)), tuple(sorted(earlier - cells)), ties, outage)


def _timing(schedule: Schedule) -> object:
    """What must be equal for two schedules' slots to line up. A platform has its own clocks."""
    return schedule.platform, schedule.superframe.slots, schedule.superframe.slot_time_ns


def _neighbour_pairs(schedule: Schedule) -> set[tuple[str, str]]:
    return {
        (min(cell.name, other), max(cell.name, other))
        for cell in schedule.cells
        for other in cell.neighbours
        if other != cell.name
    }


def _occupancy(schedule: Schedule, by_slot: bool, *, with_beacons: bool = False) -> _Occupancy:
    """What each cell occupies: its pairs, or whole channels where slots may drift."""
    occupancy, vehicles = {}, vehicle_names(schedule)
    for cell in schedule.cells:
        uses: _Uses = {}
        for slot, channel, _, station, _ in cell.grants:
            use = (slot if by_slot else None, channel)
            alone = station in vehicles and uses.get(use, station) == station
            uses[use] = station if alone else None
        for channel, offset in cell.radios if with_beacons else ():
            uses[("beacon", offset) if by_slot else None, channel] = None
        occupancy[cell.name] = uses
    return occupancy


def _overlaps(old: Schedule, new: Schedule) -> dict[int, list[int]]:
    """The new channels that each old one disturbs, where access points show that they are 802.11's.

    Two channels that one schedule lists side by side are its spec's own choice, and count as apart.
    """
    if not all(any(cell.radios for cell in side.cells) for side in (old, new)):
        return {}
    before, after = (
        set(side.superframe.channels).intersection(_WIFI_CHANNELS_2_4_GHZ) for side in (old, new)
    )
    return {
        one: [other for other in after - before if abs(one - other) < _WIFI_CHANNELS_APART]
        for one in before - after
    }


def _spread(occupancy: _Occupancy, overlaps: Mapping[int, list[int]]) -> _Occupancy:
    """Extends each cell's use of a channel to those that it overlaps."""
    return {
        cell: uses | {(time, other): None for time, on in uses for other in overlaps.get(on, ())}
        for cell, uses in occupancy.items()
    }


def _meet(tables: _Occupancy, cell: str, other_tables: _Occupancy, other: str) -> bool:
    """Whether one cell's table collides with another's. A vehicle is in only one at a time."""
    ours, theirs = tables.get(cell, {}), other_tables.get(other, {})
    return any(ours[use] is None or ours[use] != theirs[use] for use in ours.keys() & theirs.keys())
