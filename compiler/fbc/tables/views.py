"""Splits a schedule into what each base station and each station is told."""

from collections import defaultdict
from operator import attrgetter
from typing import NamedTuple

from fbc.model.plant import Superframe
from fbc.model.schedule import Grant, Schedule, ScheduledCell, ScheduledFlow, ScheduledStation


class StationView(NamedTuple):
    """One station's part of a schedule."""

    superframe: Superframe
    station: ScheduledStation
    flows: list[ScheduledFlow]
    grants: list[Grant]
    cell: ScheduledCell | None = None
    """Its own, or the first of its route."""


class CellView(NamedTuple):
    """One base station's part of a schedule.

    Stations and admitted flows are sorted by name, so the spec's order leaves no trace. A vehicle
    and its flows are in the view of every cell on its route.
    """

    superframe: Superframe
    cell: ScheduledCell
    stations: list[ScheduledStation]
    flows: list[ScheduledFlow]
    parent: ScheduledCell | None = None
    """The cell that it takes its time from."""


def cell_views(schedule: Schedule) -> list[CellView]:
    """Returns a view for each cell, in the schedule's order."""
    stations = defaultdict(list)
    for station in sorted(schedule.stations, key=attrgetter("name")):
        for name in station.cells or (station.cell,):
            stations[name].append(station)
    flows = defaultdict(list)
    for flow in sorted(schedule.flows, key=attrgetter("name")):
        if flow.admitted:
            for name in flow.cells or (flow.cell,):
                flows[name].append(flow)
    cells: dict[str | None, ScheduledCell] = {cell.name: cell for cell in schedule.cells}
    return [
        CellView(
            schedule.superframe,
            cell,
            stations[cell.name],
            flows[cell.name],
            cells.get(cell.clock_from),
        )
        for cell in schedule.cells
    ]


def station_views(view: CellView) -> list[StationView]:
    """Returns a view for each of a cell's stations, by name.

    A vehicle has one table for its whole route, so only the first of its cells gives it a view.
    """
    flows = defaultdict(list)
    for flow in view.flows:
        flows[flow.station].append(flow)
    grants = defaultdict(list)
    for grant in view.cell.grants:
        grants[grant.station].append(grant)
    return [
        StationView(view.superframe, station, flows[station.name], grants[station.name], view.cell)
        for station in view.stations
        if station.cell == view.cell.name
    ]
