"""Which cells must switch together, so that no loop runs half on old tables and half on new."""

from collections import defaultdict
from collections.abc import Set
from dataclasses import dataclass

import networkx as nx

from fbc.model.schedule import Schedule
from fbc.tables import timing_of


@dataclass(frozen=True, slots=True, order=True)
class LoopSwitch:
    """A loop whose tables change in several cells, which need not be neighbours."""

    flows: tuple[str, ...]
    """All that `after` joins in either schedule, by name."""
    cells: tuple[str, ...]
    """Those in which one of these flows changes."""


def loop_switches(old: Schedule, new: Schedule, changed: Set[str]) -> list[LoopSwitch]:
    """Lists the loops that change in more than one of the `changed` cells."""
    waits: nx.Graph[str] = nx.Graph()
    places: dict[str, set[str]] = defaultdict(set)
    for flow in (*old.flows, *new.flows):
        waits.add_edges_from((flow.name, other) for other in flow.after)
        places[flow.name].update(flow.cells or (flow.cell,))
    before, after = _parts(old, set(waits)), _parts(new, set(waits))
    switches = []
    for names in nx.connected_components(waits):
        differing = (name for name in names if before.get(name) != after.get(name))
        cells = {cell for name in differing for cell in places[name] if cell in changed}
        if len(cells) > 1:
            switches.append(LoopSwitch(tuple(sorted(names)), tuple(sorted(cells))))
    return sorted(switches)


def _parts(schedule: Schedule, names: Set[str]) -> dict[str, object]:
    """What each of these flows contributes to its loop. A vehicle's route is no part of that."""
    pairs = defaultdict(set)
    for cell in schedule.cells:
        for grant in cell.grants:
            if grant.flow in names:
                pairs[grant.flow].add(grant[:2])
    clock = schedule.platform, schedule.superframe.slots, schedule.superframe.slot_time_ns
    return {
        flow.name: (
            (None if flow.cells else flow.cell, flow.station, flow.direction),
            (clock, timing_of(flow), set(flow.after), flow.worst_delay),
            pairs[flow.name],
        )
        for flow in schedule.flows
        if flow.admitted and flow.name in names
    }
