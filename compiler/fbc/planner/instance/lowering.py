"""Lowers a `Plant` to an `Instance`. A feature of the spec is a pass here, not a flag elsewhere."""

from collections.abc import Callable
from dataclasses import replace

from fbc.model.plant import Cell, Plant, Superframe
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import LoweredCell, LoweredFlow, LoweredStation
from fbc.planner.instance.routes import routes_as_cells
from fbc.planner.instance.timing import time_flows


def lower(plant: Plant) -> Instance:
    """Translates the plant entry by entry, and then runs every pass."""
    instance = _translated(plant)
    for lowering_pass in _PASSES:
        instance = lowering_pass(plant, instance)
    return instance


def _radios(cell: Cell, frame: Superframe) -> int:
    return min(len(frame.channels), cell.radios or len(frame.channels))


def _translated(plant: Plant) -> Instance:
    frame = plant.superframe
    index_of: dict[int | None, int] = {number: n for n, number in enumerate(frame.channels)}
    cells = (
        LoweredCell(cell, cell.neighbours, cell.load, _radios(cell, frame)) for cell in plant.cells
    )
    stations = (
        LoweredStation(s, s.cell, s.tuning == "fixed", index_of.get(s.channel))
        for s in plant.stations
    )
    flows = (
        LoweredFlow(
            f, f.cell, f.station, f.direction, f.tries, f.period,
            f.least_grants(frame.slots), f.deadline, f.reward,
        )
        for f in plant.flows
    )  # fmt: skip
    return Instance(
        frame, tuple(cells), tuple(stations), tuple(flows), plant.synchronised, plant.options
    )


def _share_queues(plant: Plant, instance: Instance) -> Instance:
    """Pools a station's flows in each direction, where the platform queues by station."""
    if not plant.rules.shared_queues:
        return instance
    stations = (replace(station, shares_queues=True) for station in instance.stations)
    return replace(instance, stations=tuple(stations))


def _add_upkeep(plant: Plant, instance: Instance) -> Instance:
    """Lets every station and every radio with stations send, even with no flow."""
    if not plant.rules.upkeep:
        return instance
    cells = zip(instance.cells, instance.stations_in, strict=True)
    return replace(
        instance,
        cells=tuple(replace(cell, own_per_radio=bool(stations)) for cell, stations in cells),
        stations=tuple(replace(station, idle_uplink=1) for station in instance.stations),
    )


def _limit_stations(plant: Plant, instance: Instance) -> Instance:
    """Caps the stations of one radio at what the platform can address."""
    if (most := plant.rules.stations_per_radio) is None:
        return instance
    cells = (replace(cell, stations_per_radio=most) for cell in instance.cells)
    return replace(instance, cells=tuple(cells))


_PASSES: tuple[Callable[[Plant, Instance], Instance], ...] = (
    _share_queues,
    _add_upkeep,
    _limit_stations,
    time_flows,
    routes_as_cells,
)
