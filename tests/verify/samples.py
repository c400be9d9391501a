"""Small plants with schedules written out in full, so that no planner is involved."""

from dataclasses import replace
from fractions import Fraction
from math import ceil

from fbc.model.plant import Cell, Flow, Plant, Rules, Station, Superframe
from fbc.model.schedule import (
    Admission,
    Grant,
    Radio,
    Schedulability,
    Schedule,
    ScheduledCell,
    ScheduledFlow,
    ScheduledStation,
)


def delay_by_definition(slots, length, burst, rate):
    """The manual's formula, term by term."""
    slots = sorted(slots)

    def t(n):
        return slots[n % len(slots)] + n // len(slots) * length

    return ceil(
        max(
            t(i + k) + 1 - t(i) - (k - burst) / rate
            for i in range(len(slots))
            for k in range(burst, burst + len(slots))
        )
    )


def schedule_for(plant, tables, radios=None):
    """A truthful schedule around `tables`: per cell, (slot, channel, flow or station or None)."""
    grants = {
        cell.name: tuple(_grant(plant, *row) for row in sorted(tables[cell.name], key=_pair))
        for cell in plant.cells
    }
    tables = list(grants.values())
    flows = tuple(_scheduled_flow(plant, flow, tables[flow.cell]) for flow in plant.flows)
    reward = sum(flow.reward or 0 for flow in flows if flow.admitted)
    cells = tuple(
        ScheduledCell(
            cell.name,
            cell.folder,
            grants[cell.name],
            neighbours=tuple(plant.cells[other].name for other in cell.neighbours),
            radios=(radios or {}).get(cell.name, ()),
            own_load=cell.load,
            radio_limit=cell.radios,
        )
        for cell in plant.cells
    )
    return Schedule(
        plant.superframe,
        cells,
        tuple(
            _scheduled_station(plant, station, tables[station.cell]) for station in plant.stations
        ),
        flows,
        platform=plant.platform,
        synchronised=plant.synchronised,
        admission=Admission("auto", reward, reward),
        schedulability=Schedulability("chain", True, True),
    )


def _pair(row):
    return row[:2]


def _station_name(plant, flow):
    return None if flow.station is None else plant.stations[flow.station].name


def _grant(plant, slot, channel, holder):
    for flow in plant.flows:
        if flow.name == holder:
            return Grant(slot, channel, holder, _station_name(plant, flow), flow.direction)
    return Grant(slot, channel, None, holder, holder and "uplink")


def _scheduled_station(plant, station, grants):
    used = [grant.channel for grant in grants if grant.station == station.name]
    channel = None if station.tuning == "hopping" else next(iter(used), station.channel)
    cell = plant.cells[station.cell].name
    route = tuple(plant.cells[each].name for each in station.cells)
    return ScheduledStation(
        station.name, station.folder, cell, station.tuning, channel, station.mac, route
    )


def _scheduled_flow(plant, flow, grants):
    served = [grant.flow for grant in grants]
    stated = ScheduledFlow(
        flow.name,
        **plant.terms_by_name(flow),
        admitted=flow.name in served,
        fragments=served.count(flow.name),
    )
    if not stated.admitted:
        return replace(stated, reason="no room")
    if flow.timed:
        return stated
    pool = [flow]
    if plant.rules.shared_queues:
        pool = [
            other
            for other in plant.flows
            if (other.station, other.direction) == (flow.station, flow.direction)
            and other.name in served
        ]
    slots = [grant.slot for grant in grants if grant.flow in [other.name for other in pool]]
    burst = sum(other.tries for other in pool)
    rate = sum(other.tries / other.period for other in pool)
    length = plant.superframe.slots
    return replace(
        stated,
        worst_delay=delay_by_definition(slots, length, burst, rate),
        worst_backlog=ceil(burst + rate * (length + 1)),
    )


HALL = Plant(
    Superframe(8, (1, 6, 11), reserved=(7,)),
    cells=(
        Cell("a", "a", (1,), load=1, radios=2),
        Cell("b", "b", (0, 2)),
        Cell("c", "c", (1,)),
    ),
    stations=(
        Station("arm", "arm", 0),
        Station("pinned", "pinned", 1, channel=6),
        Station("cart", "cart", 1, "hopping"),
    ),
    flows=(
        Flow("pose", 0, Fraction(4), station=0, deadline=5),
        Flow("stop", 1, Fraction(8), station=1, direction="downlink", spare=1),
        Flow("video", 1, Fraction(4), station=2, reward=5000),
        Flow("log", 2, Fraction(8), size=2, reward=1500),
        Flow("extra", 2, Fraction(1), size=3, reward=1000),
    ),
)
HALL_TABLES = {
    "a": [(0, 1, "pose"), (4, 1, "pose"), (1, 6, None)],
    "b": [(2, 6, "stop"), (5, 6, "stop"), (2, 1, "video"), (6, 11, "video")],
    "c": [(0, 1, "log"), (0, 6, "log")],
}

MINE = Plant(
    Superframe(10, (1, 6), slot_time_ns=512_000),
    cells=(Cell("a", "a", (1,)), Cell("b", "b", (0,))),
    stations=(
        Station("drill", "drill", 0, mac="02:00:00:00:00:01"),
        Station("lamp", "lamp", 0, mac="02:00:00:00:00:02"),
    ),
    flows=(
        Flow("depth", 0, Fraction(10), station=0, deadline=11),
        Flow("torque", 0, Fraction(10), station=0),
        Flow("dim", 0, Fraction(10), station=1, direction="downlink"),
    ),
    platform="rt-wifi",
    rules=Rules(True, True, 2, 102_400_000),
)
MINE_TABLES = {
    "a": [(0, 1, "depth"), (5, 1, "torque"), (1, 1, "dim"), (2, 1, "lamp"), (3, 1, None)],
    "b": [],
}
MINE_RADIOS = {"a": (Radio(1, 5120),)}
