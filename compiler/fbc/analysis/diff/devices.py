"""Which base stations and stations are told something new by a schedule, and what."""

from collections import defaultdict
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, Literal, NamedTuple

from fbc.analysis.diff.routes import vehicle_names
from fbc.model.schedule import Schedule, ScheduledFlow
from fbc.schedule_json import cell_document
from fbc.tables import StationView, cell_views, device_timings, station_views
from fbc.tables.motes import Mote, radio_motes, station_mote

DeviceChangeKind = Literal["added", "changed", "removed"]

_Device = tuple[str | None, str | None]
"""A cell and a station. A base station has no station, and a vehicle no cell."""
_Fields = dict[str, Any]

_NAMED_ENTRIES = ("stations", "flows")
_TIMING = ("slots", "slot_time_ns", "fragment_bytes")
_SERVICE = ("name", "direction", "fragments", "worst_delay")
_GRANT = ("slot", "channel", "flow", "direction")


@dataclass(frozen=True, slots=True)
class DeviceChange:
    """A device whose files differ.

    A station that is given another `cell` leaves the one and joins the other. One that has a route
    in either schedule stays the same device.
    """

    cell: str
    """The cell in whose step of the rollout it is flashed or switched off."""
    station: str | None
    """None for the cell's base station."""
    change: DeviceChangeKind
    needs_firmware: bool = True
    """False if the device keeps its table, and only the notes beside it change."""
    fields: tuple[str, ...] = ()
    """What differs for a `changed` device, in the words of schedule.json."""
    cells: tuple[str, ...] = ()
    """A vehicle's route: the new one, unless it is removed."""
    radios: tuple[int, ...] = ()
    """Where each radio of a base station is a mote: those whose files differ, come or go."""


class _DeviceFiles(NamedTuple):
    """What one schedule tells one device."""

    fields: _Fields
    """All that a device's files say."""
    table: object
    """As much of that as it runs on: what its headers say, and its clocks' offsets."""
    cell: str
    route: tuple[str, ...] = ()
    motes: Sequence[Mote] = ()
    """A base station's radios."""


def device_changes(old: Schedule, new: Schedule) -> tuple[DeviceChange, ...]:
    """Lists the devices whose files differ: by cell, each base station first."""
    vehicles = vehicle_names(old, new)
    before, after = dict(_device_files(old, vehicles)), dict(_device_files(new, vehicles))
    changes = []
    for device, files in (before | after).items():
        station = device[1]
        if device not in before or device not in after:
            kind: DeviceChangeKind = "removed" if device in before else "added"
            radios = tuple(range(len(files.motes)))
            changes.append(DeviceChange(files.cell, station, kind, True, (), files.route, radios))
        elif (before[device].fields, before[device].table) != (files.fields, files.table):
            changes.append(_changed(station, before[device], files))
    return tuple(sorted(changes, key=lambda change: (change.cell, change.station or "")))


def _changed(station: str | None, old: _DeviceFiles, new: _DeviceFiles) -> DeviceChange:
    fields = sorted({key.removesuffix("_exact") for key in _differing(old.fields, new.fields)})
    needs_firmware = old.table != new.table
    radios = tuple(
        n for n, (was, now) in enumerate(zip_longest(old.motes, new.motes)) if was != now
    )
    return DeviceChange(
        new.cell, station, "changed", needs_firmware, tuple(fields), new.route, radios
    )


def _differing(old: _Fields, new: _Fields) -> Iterator[str]:
    """The fields that differ. `flows` and `stations` count only if one comes or goes."""
    for key in old | new:
        if old.get(key, ...) == new.get(key, ...):
            continue
        if key not in _NAMED_ENTRIES:
            yield key
            continue
        before, after = ({entry["name"]: entry for entry in side[key]} for side in (old, new))
        if before.keys() != after.keys():
            yield key
        for name in before.keys() & after.keys():
            yield from _differing(before[name], after[name])


def _device_files(schedule: Schedule, vehicles: Set[str]) -> Iterator[tuple[_Device, _DeviceFiles]]:
    """Yields what a schedule tells each base station and each station."""
    for view in cell_views(schedule):
        # The checksum follows from the rest, so it is no change of its own.
        cell: _Fields = cell_document(view, crc32=0) | {"directory": view.cell.folder}
        radios = _radio_tables(cell)
        motes = radio_motes(view)
        runs_on = (_cell_table(cell), radios, device_timings(view.flows), motes)
        shown = cell | {"beacon": motes[0].parent} if motes else cell
        yield (view.cell.name, None), _DeviceFiles(shown, runs_on, view.cell.name, motes=motes)
        services = {each.station.name: _services(each.flows) for each in station_views(view)}
        as_motes = {each.station.name: _mote_fields(each) for each in station_views(view)}
        grants = _grouped(cell["grants"], "station")
        for scheduled, station in zip(view.stations, cell["stations"], strict=True):
            if scheduled.cell != view.cell.name:
                continue
            name = station["name"]
            table = {
                **_only(_TIMING, cell),
                "mac": station["mac"],
                "flows": services[name],
                "grants": [_only(_GRANT, grant) for grant in grants[name]],
                "radios": radios.get(station["channel"]),
                **as_motes[name],
            }
            fields = table | {"directory": station["directory"]}
            device = (None if name in vehicles else scheduled.cell, name)
            yield device, _DeviceFiles(fields, table, scheduled.cell, scheduled.cells)


def _services(flows: list[ScheduledFlow]) -> list[_Fields]:
    """Picks the fields of its flows that a station's header shows."""
    services = [{key: getattr(flow, key) for key in _SERVICE} for flow in flows]
    for service, timing in zip(services, device_timings(flows), strict=False):
        service |= timing._asdict()
    return services


def _mote_fields(view: StationView) -> _Fields:
    """Picks what a station is told as a mote, beyond its table."""
    if (mote := station_mote(view)) is None:
        return {}
    return {
        "channels": view.superframe.channels,
        "beacon": mote.parent,
        "peer": {link.peer for link in mote.links},
        "messages": [(flow.timing, flow.backlog) for flow in mote.flows],
    }


def _cell_table(cell: _Fields) -> object:
    """Picks the fields that a base station's header shows."""
    served = {entry["station"] for entry in (*cell["flows"], *cell["grants"])}
    return (
        _only((*_TIMING, "channels", "grants", "radios"), cell),
        [_only((*_SERVICE, "station"), flow) for flow in cell["flows"]],
        [station["mac"] for station in cell["stations"] if station["name"] in served],
    )


def _radio_tables(cell: _Fields) -> dict[int, object]:
    """Picks each access point's whole table, which all its stations hold too."""
    members, grants = _grouped(cell["stations"], "channel"), _grouped(cell["grants"], "channel")
    return {
        channel: (
            [_only(("name", "mac"), station) for station in members[channel]],
            [_only(("slot", "station", "direction"), grant) for grant in grants[channel]],
        )
        for channel in (radio["channel"] for radio in cell["radios"])
    }


def _only(keys: tuple[str, ...], entry: _Fields) -> _Fields:
    return {key: entry[key] for key in keys}


def _grouped(entries: list[_Fields], key: str) -> dict[object, list[_Fields]]:
    groups = defaultdict(list)
    for entry in entries:
        groups[entry[key]].append(entry)
    return groups
