"""Lowers moving stations: each route becomes one more cell of the conflict graph.

A vehicle is in one place at a time, so it cannot collide with itself. Its route hears the cells
that it passes through, their neighbours, and every route that touches those.
"""

from collections.abc import Sequence
from dataclasses import replace

from fbc.model.plant import Cell, Plant, Station
from fbc.planner.bitsets import members, union
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import LoweredCell

_Area = tuple[int, ...]
"""Some of the plant's cells: a route, or one cell alone."""


def routes_as_cells(plant: Plant, instance: Instance) -> Instance:
    """Moves each vehicle into its route's cell, which is listed just after the route's first."""
    fleets: dict[_Area, Station] = {}
    for station in plant.stations:
        if station.cells:
            fleets.setdefault(station.cells, station)
    if not fleets:
        return instance
    areas = sorted([*((cell,) for cell in instance.vertices), *fleets], key=lambda area: area[0])
    vertex = {area: index for index, area in enumerate(areas)}

    def lowered(area: _Area, neighbours: tuple[int, ...]) -> LoweredCell:
        if area not in fleets:
            return replace(instance.cells[area[0]], neighbours=neighbours)
        radios = min(filter(None, (plant.cells[cell].radios for cell in area)), default=None)
        first = fleets[area]
        source = Cell(f"the route of {first.name}", "", (), radios=radios, origin=first.origin)
        fewest, route = min(instance.cells[n].radios for n in area), [vertex[(n,)] for n in area]
        return LoweredCell(source, neighbours, 0, fewest, route=tuple(route))

    return replace(
        instance,
        cells=tuple(map(lowered, areas, _neighbours(plant, areas))),
        stations=tuple(
            replace(one, cell=vertex[one.source.cells or (one.cell,)]) for one in instance.stations
        ),
        flows=tuple(
            one._replace(cell=vertex[one.source.cells or (one.cell,)]) for one in instance.flows
        ),
    )


def _neighbours(plant: Plant, areas: Sequence[_Area]) -> list[tuple[int, ...]]:
    covering = [0] * len(plant.cells)
    for index, area in enumerate(areas):
        for cell in area:
            covering[cell] |= 1 << index
    heard_in = [
        union(covering[near] for near in (index, *cell.neighbours))
        for index, cell in enumerate(plant.cells)
    ]
    return [
        tuple(members(union(heard_in[cell] for cell in area) & ~(1 << index)))
        for index, area in enumerate(areas)
    ]
