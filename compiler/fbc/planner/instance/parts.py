"""Cuts a plant into smaller plants."""

from collections.abc import Container, Sequence
from dataclasses import replace

from fbc.model.plant import Plant
from fbc.planner.topology.graph import components, graph_of


def separate(plant: Plant) -> list[Plant]:
    """The parts that do not interfere with each other."""
    groups = components(graph_of(plant))
    return [plant] if len(groups) == 1 else _cut(plant, groups)


def restricted(plant: Plant, cells: Sequence[int]) -> Plant:
    """Just these cells. What cannot fit there cannot fit in the whole plant either."""
    return _cut(plant, [cells])[0]


def with_required(plant: Plant, flows: Container[int]) -> Plant:
    """The same plant, in which exactly these flows are required."""
    changed = (
        replace(flow, reward=None if index in flows else flow.reward or 0)
        if flow.required != (index in flows)
        else flow
        for index, flow in enumerate(plant.flows)
    )
    return replace(plant, flows=tuple(changed))


def _cut(plant: Plant, groups: Sequence[Sequence[int]]) -> list[Plant]:
    group_of = {cell: group for group, cells in enumerate(groups) for cell in cells}
    cell_place = {cell: place for cells in groups for place, cell in enumerate(cells)}
    station_place: dict[int | None, int] = {}
    stations: list[list[int]] = [[] for _ in groups]
    flows: list[list[int]] = [[] for _ in groups]
    for index, station in enumerate(plant.stations):
        if station.cell in group_of:
            station_place[index] = len(stations[group_of[station.cell]])
            stations[group_of[station.cell]].append(index)
    for index, flow in enumerate(plant.flows):
        if flow.cell in group_of:
            flows[group_of[flow.cell]].append(index)

    def part(group: int) -> Plant:
        its_cells = (plant.cells[index] for index in groups[group])
        its_stations = (plant.stations[index] for index in stations[group])
        its_flows = (plant.flows[index] for index in flows[group])
        return replace(
            plant,
            cells=tuple(
                replace(c, neighbours=tuple(cell_place[n] for n in c.neighbours if n in group_of))
                for c in its_cells
            ),
            stations=tuple(replace(s, cell=cell_place[s.cell]) for s in its_stations),
            flows=tuple(
                replace(f, cell=cell_place[f.cell], station=station_place.get(f.station))
                for f in its_flows
            ),
        )

    return [part(group) for group in range(len(groups))]
