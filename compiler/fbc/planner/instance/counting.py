"""The proofs that need no search: something needs more grants or channels than there are."""

from collections import Counter
from collections.abc import Iterator, Sequence

from fbc.planner.instance.conflicts import Cause, Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.timing_proofs import loops_too_long, overloaded_windows
from fbc.planner.topology.c1 import c1_rows
from fbc.planner.topology.cliques import is_clique
from fbc.planner.topology.orders import hard_core
from fbc.planner.topology.rings import overloaded_rings


def counting_conflicts(instance: Instance) -> list[Conflict]:
    """Every overload of the required traffic that counting shows."""
    found = _cliques_over(instance, "clique", instance.required_loads, instance.frame.capacity)
    found = found or [*_pinned_cliques(instance), *_unclocked_cliques(instance)]
    for cell in instance.vertices:
        found += [*_within_cell(instance, cell), *_radios(instance, cell)]
    found += loops_too_long(instance)
    found = found or overloaded_windows(instance)
    if instance.options.require_c1:
        found += _c1_conflicts(instance, instance.required_loads, found)
    return found or _rings(instance)


def _c1_conflicts(
    instance: Instance, loads: Sequence[int], known: Sequence[Conflict] = ()
) -> list[Conflict]:
    """The rows that fail C1 in the order listed, other than those within a known clique."""
    capacity = instance.frame.capacity
    cliques = [set(conflict.cells) for conflict in known if conflict.cause == "clique"]
    return [
        Conflict("c1-row", cells, sum(loads[cell] for cell in cells), capacity)
        for cells in _overloaded(c1_rows(instance.graph), loads, capacity)
        if not (is_clique(instance.graph, cells) and any(c.issuperset(cells) for c in cliques))
    ]


def _overloaded(
    groups: Sequence[Sequence[int]], loads: Sequence[int], capacity: int
) -> list[tuple[int, ...]]:
    """The groups over capacity, without their idle cells and without any that another contains."""
    heavy = {
        tuple(cell for cell in group if loads[cell])
        for group in groups
        if sum(loads[cell] for cell in group) > capacity
    }
    kept: dict[int, list[set[int]]] = {}
    found = []
    for group in sorted(heavy, key=lambda group: (-len(group), group)):
        if not any(larger.issuperset(group) for larger in kept.get(group[0], ())):
            found.append(group)
            members = set(group)
            for cell in group:
                kept.setdefault(cell, []).append(members)
    return sorted(found)


def _cliques_over(
    instance: Instance, cause: Cause, loads: Sequence[int], room: int, channel: int | None = None
) -> list[Conflict]:
    # Where vehicles alone are too many, that is one conflict and not one in every cell they pass.
    groups: list[Sequence[int]] = []
    for clique in instance.topology.cliques:
        routes = [cell for cell in clique if instance.cells[cell].route]
        groups.append(routes if sum(loads[cell] for cell in routes) > room else clique)
    return [
        Conflict(cause, cells, sum(loads[cell] for cell in cells), room, channel=channel)
        for cells in _overloaded(groups, loads, room)
    ]


def _pinned_cliques(instance: Instance) -> Iterator[Conflict]:
    room = instance.in_colours(instance.frame.usable_slots)
    for channel in sorted({channel for loads in instance.pinned_loads for channel in loads}):
        tied = [instance.in_colours(loads.get(channel, 0)) for loads in instance.pinned_loads]
        yield from _cliques_over(instance, "pins", tied, room, channel)


def _unclocked_cliques(instance: Instance) -> list[Conflict]:
    if instance.synchronised:
        return []
    return _cliques_over(instance, "clock", instance.required_colours, instance.colours)


def _within_cell(instance: Instance, cell: int) -> Iterator[Conflict]:
    frame, slots = instance.frame, instance.frame.usable_slots
    demands = instance.demands(cell, instance.required_in[cell])
    by_station: Counter[int] = Counter()
    for demand in demands:
        if demand.service.hopeless and not instance.flows[demand.flows[0]].timing:
            yield Conflict("deadline", [cell], flows=demand.flows)
        if demand.queue.station is not None:
            by_station[demand.queue.station] += demand.count
    room = slots - instance.cells[cell].own_per_radio
    for station, load in by_station.items():
        if load > room and (len(frame.channels) > 1 or load <= slots):
            flows = [flow for d in demands if d.queue.station == station for flow in d.flows]
            yield Conflict("station", [cell], load, room, flows, station)


def _radios(instance: Instance, host: int) -> Iterator[Conflict]:
    """A base station's radios must carry its own grants, and those of the routes through it."""
    frame, radios = instance.frame, instance.cells[host].radios
    cells = [n for n in instance.hosted[host] if n == host or instance.required_loads[n]]
    load = sum(instance.required_loads[cell] for cell in cells)
    pinned = len({channel for cell in cells for channel in instance.pinned_loads[cell]})
    needed = max(-(-load // max(1, frame.usable_slots)), pinned, instance.least_radios[host])
    if seats := instance.cells[host].stations_per_radio:
        senders = {instance.flows[flow].station for flow in instance.required_in[host]} - {None}
        needed = max(needed, -(-len(senders) // seats))
    if needed > radios and load <= frame.capacity:
        yield Conflict("radios", cells, needed, radios)


def _rings(instance: Instance) -> list[Conflict]:
    graph, loads, colours = instance.graph, instance.required_colours, instance.colours
    if not instance.topology.may_have_odd_rings or not hard_core(graph, loads, colours):
        return []
    return [
        Conflict("ring", ring, sum(loads[cell] for cell in ring), len(ring) // 2 * colours)
        for ring in overloaded_rings(graph, loads, colours)
    ]
