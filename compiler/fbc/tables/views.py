"""The part of a schedule that one base station is told."""

from collections import defaultdict
from operator import attrgetter
from typing import NamedTuple

from fbc.model.plant import Superframe
from fbc.model.schedule import Grant, Schedule, ScheduledCell, ScheduledFlow, ScheduledStation


class StationView(NamedTuple):
    superframe: Superframe
    station: ScheduledStation
    flows: list[ScheduledFlow]
    grants: list[Grant]


class CellView(NamedTuple):
    """Stations and admitted flows are sorted by name, so the spec's order leaves no trace."""

    superframe: Superframe
    cell: ScheduledCell
    stations: list[ScheduledStation]
    flows: list[ScheduledFlow]


def cell_views(schedule: Schedule) -> list[CellView]:
    stations = defaultdict(list)
    for station in sorted(schedule.stations, key=attrgetter("name")):
        stations[station.cell].append(station)
    flows = defaultdict(list)
    for flow in sorted(schedule.flows, key=attrgetter("name")):
        if flow.admitted:
            flows[flow.cell].append(flow)
    return [
        CellView(schedule.superframe, cell, stations[cell.name], flows[cell.name])
        for cell in schedule.cells
    ]


def station_views(view: CellView) -> list[StationView]:
    flows = defaultdict(list)
    for flow in view.flows:
        flows[flow.station].append(flow)
    grants = defaultdict(list)
    for grant in view.cell.grants:
        grants[grant.station].append(grant)
    return [
        StationView(view.superframe, station, flows[station.name], grants[station.name])
        for station in view.stations
    ]
