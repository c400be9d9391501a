"""An order in which cells can change tables without ever colliding with a neighbour."""

from collections.abc import Mapping, Set
from dataclasses import dataclass
from typing import Literal

import networkx as nx

from fbc.model.schedule import Schedule

Airtime = Mapping[str, frozenset[object]]


@dataclass(frozen=True, slots=True)
class RolloutStep:
    """Cells that must switch at the same moment, each along with its stations."""

    cells: tuple[str, ...]
    after: tuple[str, ...]
    """The cells of earlier steps whose old tables collide with these cells' new ones."""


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

    def steps(self, changed: Set[str]) -> tuple[RolloutStep, ...]:
        """The `changed` cells in a safe order, in groups that are as small as can be."""
        slots_line_up = self._common_clock and _timing(self._old) == _timing(self._new)
        before, after = _airtime(self._old, slots_line_up), _airtime(self._new, slots_line_up)
        goes_before: nx.DiGraph[str] = nx.DiGraph()
        goes_before.add_nodes_from(changed)
        for pair in self._neighbours:
            for first, second in (pair, pair[::-1]):
                if first in changed and second in changed and _meet(before, first, after, second):
                    goes_before.add_edge(first, second)
        groups = nx.condensation(goes_before)
        members: dict[int, set[str]] = {group: groups.nodes[group]["members"] for group in groups}
        # Removed cells go first: neither schedule says whether they would hear an added one.
        order = nx.lexicographical_topological_sort(
            groups, key=lambda group: min((cell in after, cell) for cell in members[group])
        )
        return tuple(_step(members[group], goes_before) for group in order)

    def hazards(self) -> tuple[Hazard, ...]:
        before = _airtime(self._old, self._common_clock)
        after = _airtime(self._new, self._common_clock)
        return (
            *(Hazard(p, "old") for p in self._neighbours if _meet(before, p[0], before, p[1])),
            *(Hazard(p, "new") for p in self._neighbours if _meet(after, p[0], after, p[1])),
        )


def _step(cells: set[str], goes_before: "nx.DiGraph[str]") -> RolloutStep:
    earlier = {other for cell in cells for other in goes_before.predecessors(cell)}
    return RolloutStep(tuple(sorted(cells)), after=tuple(sorted(earlier - cells)))


def _timing(schedule: Schedule) -> tuple[int, int | None]:
    return schedule.superframe.slots, schedule.superframe.slot_time_ns


def _neighbour_pairs(schedule: Schedule) -> set[tuple[str, str]]:
    return {
        (min(cell.name, other), max(cell.name, other))
        for cell in schedule.cells
        for other in cell.neighbours
        if other != cell.name
    }


def _airtime(schedule: Schedule, by_slot: bool) -> Airtime:
    """What each cell occupies: its pairs, or whole channels where slots may drift."""
    return {
        cell.name: frozenset(grant[:2] if by_slot else grant.channel for grant in cell.grants)
        for cell in schedule.cells
    }


def _meet(tables: Airtime, cell: str, other_tables: Airtime, other: str) -> bool:
    return not tables.get(cell, frozenset()).isdisjoint(other_tables.get(other, ()))
