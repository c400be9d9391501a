"""What the report shows, gathered from a schedule, or from a plant that did not get one."""

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from fbc.model.plant import REWARD_SCALE, Flow, Plant, Superframe
from fbc.model.schedule import Crowding, Grant, Schedule, ScheduledFlow

_EXTRAS = ("release", "jitter", "retries", "miss_probability", "watchdog", "misses_survived")


class ReportCell(NamedTuple):
    """A cell as the report shows it."""

    name: str
    neighbours: list[int]
    position: tuple[Fraction, ...] | None
    description: str | None
    crowding: Crowding
    grants: Sequence[Grant] = ()


class ReportFlow(NamedTuple):
    """A row of the table of flows. report.js unpacks these fields in this order."""

    name: str
    cell: int
    station: str | None
    downlink: int
    status: str
    period: float
    size: int
    reward: float | None
    deadline: int | None
    grants: int
    delay: int | None
    note: str | None
    extras: dict[str, float]
    """Those of the `_EXTRAS` that it has."""


class ReportVehicle(NamedTuple):
    """A station that moves."""

    route: list[int]
    load: int
    """Its grants, or without a schedule the least that its required flows need."""


class ReportData(NamedTuple):
    """All that the report shows of a plant, with a schedule or without."""

    name: str | None
    platform: str
    synchronised: bool
    superframe: Superframe
    cells: list[ReportCell]
    flows: list[ReportFlow]
    length_unit: str | None
    vehicles: dict[str, ReportVehicle]


def planned(schedule: Schedule) -> ReportData:
    """Gathers the report's data from a schedule."""
    index = {cell.name: number for number, cell in enumerate(schedule.cells)}
    cells = [
        ReportCell(
            cell.name,
            [index[name] for name in cell.neighbours],
            cell.position,
            cell.notes.description,
            cell.crowding or Crowding(len(cell.grants), (cell.name,), len(cell.grants)),
            cell.grants,
        )
        for cell in schedule.cells
    ]
    flows = [
        _row(
            flow,
            index[flow.cell],
            flow.station,
            "admitted" if flow.admitted else "rejected",
            (flow.fragments, flow.worst_delay, flow.reason or flow.notes.description),
        )
        for flow in schedule.flows
    ]
    return ReportData(
        schedule.name,
        schedule.platform,
        schedule.synchronised,
        schedule.superframe,
        cells,
        flows,
        schedule.length_unit,
        _vehicles(
            {each.name: [index[name] for name in each.cells] for each in schedule.stations}, flows
        ),
    )


def unplanned(plant: Plant, crowding: Sequence[Crowding]) -> ReportData:
    """Gathers the report's data from a plant that got no schedule."""
    cells = [
        ReportCell(cell.name, list(cell.neighbours), cell.position, cell.notes.description, around)
        for cell, around in zip(plant.cells, crowding, strict=True)
    ]
    flows = [
        _row(
            flow,
            flow.cell,
            None if flow.station is None else plant.stations[flow.station].name,
            "required" if flow.required else "optional",
            (_least_grants(flow, plant.superframe), None, flow.notes.description),
        )
        for flow in plant.flows
    ]
    return ReportData(
        plant.name,
        plant.platform,
        plant.synchronised,
        plant.superframe,
        cells,
        flows,
        plant.length_unit,
        _vehicles({each.name: list(each.cells) for each in plant.stations}, flows),
    )


def _vehicles(routes: dict[str, list[int]], flows: list[ReportFlow]) -> dict[str, ReportVehicle]:
    loads: Counter[str | None] = Counter()
    for flow in flows:
        if flow.status != "optional":
            loads[flow.station] += flow.grants
    return {name: ReportVehicle(route, loads[name]) for name, route in routes.items() if route}


def _least_grants(flow: Flow, frame: Superframe) -> int:
    period = Fraction(flow.cycle(frame.slots)) if flow.timed else flow.period
    return math.ceil(flow.tries * frame.slots / period) + flow.spare


def _extras(flow: Flow | ScheduledFlow) -> dict[str, float]:
    """A plant's flow has only the terms, and none of the results."""
    values = {name: getattr(flow, name, None) for name in _EXTRAS}
    values["retries"] = flow.retries or None
    return {name: float(value) for name, value in values.items() if value is not None}


def _row(
    flow: Flow | ScheduledFlow,
    cell: int,
    station: str | None,
    status: str,
    outcome: tuple[int, int | None, str | None],
) -> ReportFlow:
    return ReportFlow(
        flow.name,
        cell,
        station,
        int(flow.direction == "downlink"),
        status,
        float(flow.period),
        flow.size,
        None if flow.reward is None else flow.reward / REWARD_SCALE,
        flow.deadline,
        *outcome,
        _extras(flow),
    )
