"""Reads any schedule.json: fbc's own, one edited by hand, or another tool's.

Only the shape is checked here. Whether the grants make sense is for the verifier to say.
"""

import hashlib
import os
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from fbc.model.codes import output
from fbc.model.diagnostics import Diagnostic, InputError, Related
from fbc.model.paths import SCHEDULE, is_portable
from fbc.model.plant import NO_NOTES, Notes, Superframe
from fbc.model.schedule import (
    Admission,
    Crowding,
    Grant,
    Radio,
    Schedulability,
    Schedule,
    ScheduledCell,
    ScheduledFlow,
    ScheduledStation,
)
from fbc.schedule_json import kinds
from fbc.schedule_json.flow_terms import read_terms
from fbc.schedule_json.numbers import exact_unless_edited
from fbc.schedule_json.syntax.decoding import read_source
from fbc.schedule_json.syntax.fields import JsonObject
from fbc.schedule_json.syntax.parser import JsonFile
from fbc.schedule_json.writer import FORMAT


class _Holding(NamedTuple):
    """A flow's grants in the first cell that has any. The rest of a route only repeats them."""

    cell: str
    sample: Grant
    grants: int


_NO_HOLDING = _Holding("", Grant(0, 0), 0)


def read_schedule(path: Path) -> Schedule:
    """The schedule in a file, or in an output folder's schedule.json."""
    # Unlike Path.is_dir, this never raises; opening the file then says what is wrong.
    if os.path.isdir(path):  # noqa: PTH112
        path /= SCHEDULE
    errors: list[Diagnostic] = []
    file = JsonFile(read_source(path, output.SCHEDULE_UNREADABLE))
    schedule = _schedule(_top(file, errors))
    if errors:
        raise InputError(errors)
    return schedule


def _top(file: JsonFile, errors: list[Diagnostic]) -> JsonObject:
    """Returns the top object, or raises if the file is too new or is no plant's schedule."""
    raw = file.value if isinstance(file.value, dict) else {}
    top = JsonObject(file, (), raw, errors)
    if (version := top.get("format", kinds.POSITIVE, FORMAT)) > FORMAT:
        message = f"this schedule has format {version} and needs a newer fbc"
        hint = f"this fbc reads format {FORMAT}; upgrade it"
        raise InputError(
            [Diagnostic(output.SCHEDULE_TOO_NEW, message, top.position("format"), hint)]
        )
    if "grants" in raw and "cells" not in raw:
        message = "this is one base station's schedule, not the whole plant's"
    elif "superframe" in raw and "slots" not in raw:
        message = "this looks like a spec, not a schedule"
    elif not raw.keys() & {"slots", "channels", "cells"}:
        message = "this is not a schedule: it has no `slots`, `channels` or `cells`"
    else:
        return top
    hint = f"name the {SCHEDULE} at the top of the folder that `fbc compile` wrote"
    raise InputError([Diagnostic(output.SCHEDULE_INVALID, message, top.position(), hint)])


def _schedule(top: JsonObject) -> Schedule:
    superframe = _superframe(top)
    listed_flows = dict(_named(top, "flows"))
    cells = tuple(_cell(*entry, listed_flows) for entry in _named(top, "cells", required=True))
    holdings = _holdings(cells)
    admission, claims = top.child("admission"), top.child("schedulability")
    reward = admission.get("reward", kinds.REWARD, 0)
    stations = tuple(_station(*entry) for entry in _named(top, "stations"))
    routes = {station.name: station.cells for station in stations}
    return Schedule(
        superframe,
        cells,
        stations,
        tuple(
            _flow(name, fields, holdings.get(name, _NO_HOLDING), routes, superframe)
            for name, fields in listed_flows.items()
        ),
        name=top.get("name", kinds.TEXT, None),
        platform=top.get("platform", kinds.NAME, "generic"),
        synchronised=top.get("synchronised", kinds.FLAG, True),
        admission=Admission(
            admission.get("method", kinds.METHOD, "auto"),
            reward,
            admission.get("bound", kinds.REWARD, reward),
        ),
        schedulability=Schedulability(
            claims.get("topology", kinds.LAYOUT, "general"),
            claims.get("c1", kinds.FLAG, False),
            claims.get("c2", kinds.FLAG, False),
        ),
        length_unit=top.get("length_unit", kinds.TEXT, None),
        origin=top.origin(),
    )


def _holdings(cells: tuple[ScheduledCell, ...]) -> dict[str | None, _Holding]:
    holdings: dict[str | None, _Holding] = {}
    for cell in cells:
        samples = {grant.flow: grant for grant in cell.grants}
        for flow, count in Counter(grant.flow for grant in cell.grants).items():
            holdings.setdefault(flow, _Holding(cell.name, samples[flow], count))
    return holdings


def _superframe(top: JsonObject) -> Superframe:
    return Superframe(
        top.need("slots", kinds.SLOT_COUNT),
        top.need("channels", kinds.CHANNELS),
        tuple(sorted(set(top.get("reserved", kinds.INTEGERS, ())))),
        top.get("slot_time_ns", kinds.POSITIVE, None),
        top.get("fragment_bytes", kinds.POSITIVE, None),
    )


def _named(
    top: JsonObject, key: str, *, required: bool = False
) -> Iterator[tuple[str, JsonObject]]:
    """Yields a list's entries with their names, and reports a name that is given twice."""
    seen: dict[str, JsonObject] = {}
    for fields in top.entries(key, required=required):
        name = fields.need("name", kinds.NAME)
        if name in seen and (first := seen[name].position("name")):
            related = Related("the first is here", first)
            fields.refuse(("name",), f"two of `{key}` are named {name}", related)
        elif name:
            seen[name] = fields
        yield name, fields


def _cell(name: str, fields: JsonObject, flows: dict[str, JsonObject]) -> ScheduledCell:
    grants = [_grant(entry, flows) for entry in fields.entries("grants", required=True)]
    order = sorted(range(len(grants)), key=lambda index: grants[index][:2])
    return ScheduledCell(
        name,
        _folder(name, fields),
        tuple(grants[index] for index in order),
        neighbours=fields.get("neighbours", kinds.NAMES, ()),
        radios=tuple(
            Radio(
                radio.need("channel", kinds.INTEGER), radio.get("tsf_offset_us", kinds.INTEGER, 0)
            )
            for radio in fields.entries("radios")
        ),
        position=_position(fields),
        own_load=fields.get("load", kinds.COUNT, 0),
        radio_limit=fields.get("radio_limit", kinds.COUNT, None),
        crowding=_crowding(fields.child("crowding")),
        notes=_notes(fields),
        origin=fields.origin(order),
        macs=fields.get("mac", kinds.MACS, ()),
        mote_channels=fields.get("mote_channels", kinds.MOTE_CHANNELS, ()),
        clock_from=fields.get("clock_from", kinds.NAME, None),
        beacon_slot=fields.get("beacon_slot", kinds.INTEGER, None),
    )


def _grant(fields: JsonObject, flows: dict[str, JsonObject]) -> Grant:
    flow = fields.get("flow", kinds.NAME, None)
    station = fields.get("station", kinds.NAME, None)
    direction = fields.get("direction", kinds.DIRECTION, None)
    if flow in flows:
        # What a grant does not say, its flow's entry may. That entry reports its own faults.
        if "station" not in fields.raw:
            station = kinds.NAME.convert(flows[flow].raw.get("station"))
        if "direction" not in fields.raw:
            direction = kinds.DIRECTION.convert(flows[flow].raw.get("direction"))
    slot, channel = fields.need("slot", kinds.INTEGER), fields.need("channel", kinds.INTEGER)
    return Grant(slot, channel, flow, station, direction)


def _crowding(fields: JsonObject) -> Crowding | None:
    if not fields.raw:
        return None
    return Crowding(
        fields.need("load", kinds.COUNT),
        fields.need("group", kinds.NAMES),
        fields.need("group_load", kinds.COUNT),
        fields.get("vehicles", kinds.NAMES, ()),
    )


def _station(name: str, fields: JsonObject) -> ScheduledStation:
    return ScheduledStation(
        name,
        _folder(name, fields),
        fields.need("cell", kinds.NAME),
        fields.get("tuning", kinds.TUNING, "fixed"),
        fields.get("channel", kinds.INTEGER, None),
        fields.get("mac", kinds.MAC, None),
        fields.get("cells", kinds.ROUTE, ()),
        _notes(fields),
        fields.origin(),
    )


def _flow(
    name: str,
    fields: JsonObject,
    holding: _Holding,
    routes: dict[str, tuple[str, ...]],
    frame: Superframe,
) -> ScheduledFlow:
    """Reads a flow. Its grants and its station's route supply what is left out."""
    cell, grant, count = holding
    implied: dict[str, Any] = {
        "cell": cell,
        "period": Fraction(frame.slots),
        "station": None if "station" in fields.raw else grant.station,
        "direction": grant.direction or "uplink",
    }
    terms = implied | read_terms(fields)
    terms.setdefault("cells", routes.get(terms["station"], ()))
    return ScheduledFlow(
        name,
        **terms,
        admitted=fields.get("admitted", kinds.FLAG, count > 0),
        fragments=fields.get("fragments", kinds.COUNT, count),
        worst_delay=fields.get("worst_delay", kinds.COUNT, None),
        worst_backlog=fields.get("worst_backlog", kinds.COUNT, None),
        release=fields.get("release", kinds.COUNT, None),
        jitter=fields.get("jitter", kinds.COUNT, None),
        miss_probability=fields.get("miss_probability", kinds.FIGURE, None),
        misses_survived=fields.get("misses_survived", kinds.INTEGER, None),
        trips_per_day=fields.get("trips_per_day", kinds.FIGURE, None),
        reason=fields.get("reason", kinds.TEXT, None),
        notes=_notes(fields),
        origin=fields.origin(),
    )


def _position(fields: JsonObject) -> tuple[Fraction, ...] | None:
    """Reads a position, exactly if the file has that too."""
    position = fields.get("position", kinds.POSITION, None)
    exact = fields.get("position_exact", kinds.FRACTIONS, ())
    if position is None or len(exact) != len(position):
        return position
    return tuple(map(exact_unless_edited, position, exact))


def _folder(name: str, fields: JsonObject) -> str:
    """Reads an entry's folder name, and replaces one that is not safe to write to."""
    folder = fields.get("directory", kinds.TEXT, name).rpartition("/")[2]
    return folder if is_portable(folder) else hashlib.sha256(name.encode()).hexdigest()[:12]


def _notes(fields: JsonObject) -> Notes:
    description = fields.get("description", kinds.TEXT, None)
    extras = {key: value for key, value in fields.raw.items() if key.startswith("x-")}
    return Notes(description, extras) if extras or description is not None else NO_NOTES
