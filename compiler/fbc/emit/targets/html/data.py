"""What the report shows, gathered from a schedule, or from a plant that did not get one."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from fbc.model.loops import loops_of
from fbc.model.margins import margin
from fbc.model.plant import REWARD_SCALE, Flow, Plant, Superframe
from fbc.model.schedule import Crowding, Grant, Schedule, ScheduledFlow


class ReportCell(NamedTuple):
    """A cell as the report shows it."""

    name: str
    neighbours: list[int]
    position: tuple[Fraction, ...] | None
    description: str | None
    crowding: Crowding
    grants: Sequence[Grant] = ()
    clock_from: int | None = None


class ReportFlow(NamedTuple):
    """A row of the table of flows. script/plant.js unpacks these fields in this order."""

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
    extras: dict[str, Any]
    """Its figures of timing and loss, of which most flows have none."""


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
    loops: Sequence[list[str]] = ()
    """Their flows in running order; the loop with the thinnest margin first."""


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
            None if cell.clock_from is None else index[cell.clock_from],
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
            _results(flow, schedule.superframe.slots),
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
        _loops(schedule),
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
            (flow.least_grants(plant.superframe.slots), None, flow.notes.description),
            _protection(flow),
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


def _loops(schedule: Schedule) -> list[list[str]]:
    slots = schedule.superframe.slots
    loops = loops_of(flow for flow in schedule.flows if flow.timed and flow.admitted)
    loops.sort(key=lambda loop: min(margin(flow, slots) for flow in loop))
    return [[flow.name for flow in loop] for loop in loops]


def _protection(flow: Flow | ScheduledFlow) -> dict[str, Any]:
    terms: dict[str, Any] = {"retries": flow.retries} if flow.retries else {}
    return terms if flow.watchdog is None else terms | {"watchdog": float(flow.watchdog)}


def _results(flow: ScheduledFlow, slots: int) -> dict[str, Any]:
    found = _protection(flow)
    if not flow.admitted:
        return found
    if flow.timed:
        found |= {"release": flow.release, "jitter": flow.jitter}
        found |= {"after": flow.after, "processing": flow.processing}
    if flow.timed or flow.deadline is not None:
        found["margin"] = margin(flow, slots)
    if flow.miss_probability is not None:
        found["miss_probability"] = flow.miss_probability
    if flow.misses_survived is not None:
        found["misses_survived"] = flow.misses_survived
    return found


def _row(
    flow: Flow | ScheduledFlow,
    cell: int,
    station: str | None,
    status: str,
    outcome: tuple[int, int | None, str | None],
    extras: dict[str, Any],
) -> ReportFlow:
    return ReportFlow(
        flow.name,
        cell,
        station,
        int(flow.direction == "downlink"),
        status,
        flow.period.numerator / flow.period.denominator,  # Much quicker than float().
        flow.size,
        None if flow.reward is None else flow.reward / REWARD_SCALE,
        flow.deadline,
        *outcome,
        extras,
    )
