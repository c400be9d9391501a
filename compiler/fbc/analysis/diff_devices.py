"""Which base stations and stations are told something new by a schedule."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Literal, TypeVar

from fbc.model.plant import Notes
from fbc.model.schedule import Schedule, ScheduledCell, ScheduledFlow, ScheduledStation

DeviceChangeKind = Literal["added", "changed", "removed"]

_Key = TypeVar("_Key")
_Entry = TypeVar("_Entry")


@dataclass(frozen=True, slots=True)
class DeviceChange:
    """A device whose files differ. A station that moves leaves one cell and joins another."""

    cell: str
    station: str | None
    """None for the cell's base station."""
    change: DeviceChangeKind


def device_changes(old: Schedule, new: Schedule) -> tuple[DeviceChange, ...]:
    """By cell, each base station before its stations."""
    before, after = dict(_briefings(old)), dict(_briefings(new))
    devices = sorted(before.keys() | after.keys(), key=lambda key: (key[0], key[1] or ""))
    return tuple(
        DeviceChange(*device, _kind(device, before, after))
        for device in devices
        if before.get(device) != after.get(device)
    )


def _kind(
    device: _Key, before: Mapping[_Key, object], after: Mapping[_Key, object]
) -> DeviceChangeKind:
    if device not in before:
        return "added"
    return "changed" if device in after else "removed"


def _briefings(schedule: Schedule) -> Iterator[tuple[tuple[str, str | None], object]]:
    """For each device, a value that holds all that its files say, and nothing else."""
    by_name, by_cell = attrgetter("name"), attrgetter("cell")
    admitted = (flow for flow in schedule.flows if flow.admitted)
    flows = _grouped(sorted(admitted, key=by_name), by_cell)
    stations = _grouped(sorted(schedule.stations, key=by_name), by_cell)
    for cell in schedule.cells:
        own_flows, own_stations = flows[cell.name], stations[cell.name]
        yield (cell.name, None), _for_base_station(schedule, cell, own_stations, own_flows)
        for name, briefing in _for_stations(schedule, cell, own_stations, own_flows):
            yield (cell.name, name), briefing


def _for_base_station(
    schedule: Schedule,
    cell: ScheduledCell,
    stations: list[ScheduledStation],
    flows: list[ScheduledFlow],
) -> object:
    return (
        schedule.superframe,
        (cell.folder, cell.grants, cell.radios, cell.notes.extras),
        [replace(station, notes=Notes(None, station.notes.extras)) for station in stations],
        [replace(flow, reward=None, notes=Notes(None, flow.notes.extras)) for flow in flows],
    )


def _for_stations(
    schedule: Schedule,
    cell: ScheduledCell,
    stations: list[ScheduledStation],
    flows: list[ScheduledFlow],
) -> Iterator[tuple[str, object]]:
    frame = schedule.superframe
    flows_of = _grouped(flows, attrgetter("station"))
    grants_of = _grouped(cell.grants, attrgetter("station"))
    radio_tables = _radio_tables(cell, stations)
    for station in stations:
        service = [
            (flow.name, flow.direction, flow.fragments, flow.worst_delay)
            for flow in flows_of[station.name]
        ]
        briefing = (
            (frame.slots, frame.slot_time_ns, frame.fragment_bytes),
            (cell.folder, station.folder, station.mac),
            (service, grants_of[station.name], radio_tables.get(station.channel)),
        )
        yield station.name, briefing


def _radio_tables(
    cell: ScheduledCell, stations: list[ScheduledStation]
) -> dict[int | None, object]:
    """Where a platform has access points, each of a radio's stations holds its whole table."""
    members = _grouped(stations, attrgetter("channel"))
    grants = _grouped(cell.grants, attrgetter("channel"))
    return {
        radio.channel: (
            [(station.name, station.mac) for station in members[radio.channel]],
            [(grant.slot, grant.station, grant.direction) for grant in grants[radio.channel]],
        )
        for radio in cell.radios
    }


def _grouped(entries: Iterable[_Entry], key: Callable[[_Entry], _Key]) -> dict[_Key, list[_Entry]]:
    groups = defaultdict(list)
    for entry in entries:
        groups[key(entry)].append(entry)
    return groups
