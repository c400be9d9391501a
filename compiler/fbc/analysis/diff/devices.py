"""Which base stations and stations are told something new by a schedule, and what."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from fbc.model.schedule import Schedule
from fbc.schedule_json import cell_document
from fbc.tables import cell_views

DeviceChangeKind = Literal["added", "changed", "removed"]

_Device = tuple[str, str | None]
_Fields = dict[str, Any]

_NAMED_ENTRIES = ("stations", "flows")
_TIMING = ("slots", "slot_time_ns", "fragment_bytes")
_SERVICE = ("name", "direction", "fragments", "worst_delay")


@dataclass(frozen=True, slots=True)
class DeviceChange:
    """A device whose files differ. A station that moves leaves one cell and joins another."""

    cell: str
    station: str | None
    """None for the cell's base station."""
    change: DeviceChangeKind
    needs_firmware: bool = True
    """False if the device keeps its table, and only the notes beside it change."""
    fields: tuple[str, ...] = ()
    """What differs for a `changed` device, in the words of schedule.json."""


class _DeviceFiles(NamedTuple):
    """What one schedule tells one device."""

    fields: _Fields
    """All that a device's files say."""
    table: object
    """As much of that as it runs on: what its headers say, and its clocks' offsets."""


def device_changes(old: Schedule, new: Schedule) -> tuple[DeviceChange, ...]:
    """Lists the devices whose files differ: by cell, each base station first."""
    before, after = dict(_device_files(old)), dict(_device_files(new))
    devices = sorted(before.keys() | after.keys(), key=lambda key: (key[0], key[1] or ""))
    return tuple(
        _change(device, before.get(device), after.get(device))
        for device in devices
        if before.get(device) != after.get(device)
    )


def _change(device: _Device, old: _DeviceFiles | None, new: _DeviceFiles | None) -> DeviceChange:
    if old is None or new is None:
        return DeviceChange(*device, "added" if old is None else "removed")
    fields = {key.removesuffix("_exact") for key in _differing(old.fields, new.fields)}
    return DeviceChange(*device, "changed", old.table != new.table, tuple(sorted(fields)))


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


def _device_files(schedule: Schedule) -> Iterator[tuple[_Device, _DeviceFiles]]:
    """Yields what a schedule tells each base station and each station."""
    for view in cell_views(schedule):
        # The checksum follows from the rest, so it is no change of its own.
        cell: _Fields = cell_document(view, crc32=0) | {"directory": view.cell.folder}
        radios = _radio_tables(cell)
        yield (view.cell.name, None), _DeviceFiles(cell, (_cell_table(cell), radios))
        flows, grants = _grouped(cell["flows"], "station"), _grouped(cell["grants"], "station")
        for station in cell["stations"]:
            name = station["name"]
            table = {
                **_only(_TIMING, cell),
                "mac": station["mac"],
                "flows": [_only(_SERVICE, flow) for flow in flows[name]],
                "grants": grants[name],
                "radios": radios.get(station["channel"]),
            }
            fields = table | {"directory": station["directory"]}
            yield (view.cell.name, name), _DeviceFiles(fields, table)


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
