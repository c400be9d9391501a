"""Builds the plant's schedule.json and each cell's, as JSON values."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from fbc.model.paths import cell_directory, station_directory, vehicle_directory
from fbc.model.plant import Notes, Superframe
from fbc.model.schedule import Crowding, Schedule, ScheduledCell, ScheduledFlow, ScheduledStation
from fbc.schedule_json.flow_terms import write_terms
from fbc.schedule_json.numbers import json_number, reward_number
from fbc.tables import cell_checksum
from fbc.tables.views import CellView, cell_views

FORMAT = 1

Document = dict[str, Any]

_MOVES: Document = {"moves": True}
_CHANCES = ("reliability", "loss", "retries", "miss_probability", "trips_per_day")


def plant_document(schedule: Schedule, checksums: Sequence[int] | None = None) -> Document:
    """The whole plant's schedule.json. Pass the cells' `checksums` if they are known already."""
    if checksums is None:
        checksums = [cell_checksum(view) for view in cell_views(schedule)]
    folders = {cell.name: cell.folder for cell in schedule.cells}
    admission, claims = schedule.admission, schedule.schedulability
    return {
        "format": FORMAT,
        "name": schedule.name,
        "platform": schedule.platform,
        **_superframe(schedule.superframe),
        "synchronised": schedule.synchronised,
        "length_unit": schedule.length_unit,
        "admission": {
            "method": admission.method,
            "reward": reward_number(admission.reward),
            "bound": reward_number(admission.bound),
            "optimal": admission.optimal,
        },
        "schedulability": {"topology": claims.topology, "c1": claims.c1, "c2": claims.c2},
        "stations": [
            _station(station, folders[station.cell], _route(station)) | _notes(station.notes)
            for station in schedule.stations
        ],
        "cells": [_cell(*entry) for entry in zip(schedule.cells, checksums, strict=True)],
        "flows": [
            _flow(flow, _route(flow)) | _admission(flow) | _notes(flow.notes)
            for flow in schedule.flows
        ],
    }


def cell_document(view: CellView, crc32: int, *, described: bool = False) -> Document:
    """One base station's schedule.json.

    The file has no descriptions, routes or chances of loss, since a change to those must not send
    anybody to flash this device. Once `described`, it lacks only the routes.
    """
    cell = view.cell
    notes = _notes if described else _extras
    vehicles = {station.name for station in view.stations if station.cells}
    return {
        "format": FORMAT,
        "name": cell.name,
        **_superframe(view.superframe),
        "crc32": crc32,
        **notes(cell.notes),
        **_motes(cell),
        "radios": [radio._asdict() for radio in cell.radios],
        "stations": [
            _station(station, cell.folder, _within(cell, station)) | notes(station.notes)
            for station in view.stations
        ],
        "flows": [
            _flow(flow, _within(cell, flow))
            | (_chances(flow) if described else {})
            | notes(flow.notes)
            for flow in view.flows
        ],
        "grants": [
            grant | _MOVES if grant["station"] in vehicles else grant for grant in _grants(cell)
        ],
    }


def _route(entry: ScheduledStation | ScheduledFlow) -> Document:
    """Says where a station or flow is, for the plant's file."""
    return {"cell": entry.cell, "cells": list(entry.cells)} if entry.cells else {"cell": entry.cell}


def _within(cell: ScheduledCell, entry: ScheduledStation | ScheduledFlow) -> Document:
    """Says where a station or flow is, for the file of one of its cells."""
    return {"cell": cell.name} | (_MOVES if entry.cells else {})


def _superframe(frame: Superframe) -> Document:
    return {
        "slots": frame.slots,
        "slot_time_ns": frame.slot_time_ns,
        "fragment_bytes": frame.fragment_bytes,
        "channels": list(frame.channels),
        "reserved": list(frame.reserved),
    }


def _cell(cell: ScheduledCell, crc32: int) -> Document:
    return {
        "name": cell.name,
        "directory": cell_directory(cell.folder),
        "neighbours": list(cell.neighbours),
        **_position(cell.position),
        "load": cell.own_load,
        "radio_limit": cell.radio_limit,
        "crowding": cell.crowding and _crowding(cell.crowding),
        "crc32": crc32,
        **_notes(cell.notes),
        **_motes(cell),
        "radios": [radio._asdict() for radio in cell.radios],
        "grants": _grants(cell),
    }


def _motes(cell: ScheduledCell) -> Document:
    """Returns a cell's addresses and its place in the tree of clocks, where it has such."""
    entry: Document = {"mac": list(cell.macs)} if cell.macs else {}
    if cell.beacon_slot is not None:
        entry["mote_channels"] = list(cell.mote_channels)
        entry |= {"clock_from": cell.clock_from, "beacon_slot": cell.beacon_slot}
    return entry


def _crowding(crowding: Crowding) -> Document:
    load, group, group_load, vehicles = crowding
    entry: Document = {"load": load, "group": list(group), "group_load": group_load}
    return entry | {"vehicles": list(vehicles)} if vehicles else entry


def _grants(cell: ScheduledCell) -> list[Document]:
    return [
        {"slot": slot, "channel": channel, "flow": flow, "station": station, "direction": direction}
        for slot, channel, flow, station, direction in cell.grants
    ]


def _station(station: ScheduledStation, cell_folder: str, place: Document) -> Document:
    if station.cells:
        directory = vehicle_directory(station.folder)
    else:
        directory = station_directory(cell_folder, station.folder)
    return {
        "name": station.name,
        **place,
        "directory": directory,
        "tuning": station.tuning,
        "channel": station.channel,
        "mac": station.mac,
    }


def _flow(flow: ScheduledFlow, place: Document) -> Document:
    """Returns the fields of a flow that its base station is told."""
    terms = write_terms(flow, for_devices=True)
    entry: Document = {"name": flow.name, **place, "admitted": flow.admitted, **terms, **place}
    if flow.admitted:
        entry["fragments"] = flow.fragments
        entry["worst_delay"] = flow.worst_delay
        entry["worst_backlog"] = flow.worst_backlog
    return _with_known(entry, flow, ("release", "jitter", "misses_survived"))


def _admission(flow: ScheduledFlow) -> Document:
    """Returns the fields of a flow that only the plant's file has."""
    entry = write_terms(flow, for_devices=False)
    if flow.loss is not None or flow.miss_probability is not None:
        entry["retries"] = flow.retries
    entry = _with_known(entry, flow, ("miss_probability", "trips_per_day"))
    return entry if flow.admitted else entry | {"reason": flow.reason}


def _chances(flow: ScheduledFlow) -> Document:
    """Returns what only the plant's file says of a flow's lost frames."""
    return {key: value for key, value in _admission(flow).items() if key in _CHANCES}


def _with_known(entry: Document, flow: ScheduledFlow, figures: Sequence[str]) -> Document:
    """Adds those of the figures that the flow has."""
    for name in figures:
        if (value := getattr(flow, name)) is not None:
            entry[name] = value
    return entry


def _position(position: tuple[Fraction, ...] | None) -> Document:
    if position is None:
        return {"position": None}
    numbers = [json_number(coordinate) for coordinate in position]
    if tuple(Fraction(str(number)) for number in numbers) == position:
        return {"position": numbers}
    return {"position": numbers, "position_exact": [str(coordinate) for coordinate in position]}


def _notes(notes: Notes) -> Document:
    if notes.description is None:
        return _extras(notes)
    return {"description": notes.description, **_extras(notes)}


def _extras(notes: Notes) -> Document:
    return _sorted_keys(dict(notes.extras)) if notes.extras else {}


def _sorted_keys(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _sorted_keys(value[key]) for key in sorted(value)}
    return [_sorted_keys(item) for item in value] if isinstance(value, list | tuple) else value
