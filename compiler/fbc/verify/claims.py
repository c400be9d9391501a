"""Recomputes what a valid schedule says about itself, beyond its grants."""

from collections.abc import Iterator, Sequence
from math import isclose

from fbc.model.codes import usual_hint
from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Notes
from fbc.model.schedule import ScheduledFlow, ScheduledStation
from fbc.model.source import Origin, Position
from fbc.model.wording import listed, reward_text
from fbc.verify.bounds import Bounds
from fbc.verify.grant_index import GrantIndex
from fbc.verify.misses import Misses, misses_of
from fbc.verify.omissions import left_out
from fbc.verify.schedulability import holds_c1, holds_c2, with_routes_as_cells

Claims = dict[str, tuple[object, object]]
"""For each key of schedule.json, what is stated and what is true."""


def check_claims(index: GrantIndex, bounds: dict[int, Bounds]) -> Iterator[Diagnostic]:
    """A warning for each untrue figure, and one for all that a file leaves out."""
    schedule = index.schedule
    omitted: dict[str, None] = {}
    for subject, origin, claims in _statements(index, bounds):
        for key, (stated, true) in claims.items():
            if stated is true or stated == true or _close(stated, true):
                continue
            if left_out(origin, key) and not isinstance(stated, Notes):
                omitted[key] = None
            else:
                yield _untrue(subject, origin, key, stated, true)
    for kind, entries, in_spec in (
        ("station", schedule.stations, index.station_numbers),
        ("flow", schedule.flows, index.flow_numbers),
    ):
        if in_spec and left_out(schedule.origin, f"{kind}s"):
            omitted[f"{kind}s"] = None
        else:
            yield from _check_listing(kind, entries, in_spec, schedule.origin)
    if not left_out(schedule.origin, "admission"):
        yield from _check_bound(index)
    if omitted:
        message = f"the schedule leaves out {listed([f'`{key}`' for key in omitted])}"
        yield _stale(message, schedule.origin.entry, next(iter(omitted)))


def _close(stated: object, true: object) -> bool:
    """Whether two floats differ only by rounding, which is coarse for the very smallest."""
    if isinstance(stated, float) and isinstance(true, float):
        return isclose(stated, true, rel_tol=1e-9, abs_tol=1e-320)
    return False


def _statements(
    index: GrantIndex, bounds: dict[int, Bounds]
) -> Iterator[tuple[str, Origin, Claims]]:
    """Yields the claims of the schedule and each of its entries, with who makes them."""
    schedule = index.schedule
    yield "the schedule", schedule.origin, _plant_claims(index)
    for number, table in enumerate(index.tables):
        yield f"cell {table.name}", table.origin, _cell_claims(index, number)
    for station in schedule.stations:
        if station.name in index.station_numbers:
            yield f"station {station.name}", station.origin, _station_claims(index, station)
    for flow in schedule.flows:
        if flow.name in index.flow_numbers:
            yield f"flow {flow.name}", flow.origin, _flow_claims(index, flow, bounds)


def _earned(index: GrantIndex) -> int:
    granted = zip(index.plant.flows, index.by_flow, strict=True)
    return sum(flow.reward or 0 for flow, places in granted if places)


def _plant_claims(index: GrantIndex) -> Claims:
    plant, schedule = index.plant, index.schedule
    spelt_out, loads = with_routes_as_cells(index)
    c1 = holds_c1(spelt_out, loads)
    return {
        "name": (schedule.name, plant.name),
        "platform": (schedule.platform, plant.platform),
        "synchronised": (schedule.synchronised, plant.synchronised),
        # A file may leave the unit out: its positions are then checked as bare numbers.
        "length_unit": (schedule.length_unit or plant.length_unit, plant.length_unit),
        "admission.reward": (schedule.admission.reward, _earned(index)),
        "schedulability.c1": (schedule.schedulability.c1, c1),
        "schedulability.c2": (schedule.schedulability.c2, c1 or holds_c2(spelt_out, loads)),
    }


def _check_bound(index: GrantIndex) -> Iterator[Diagnostic]:
    """Reports a stated bound that is below the reward earned."""
    bound, earned = index.schedule.admission.bound, _earned(index)
    if bound < earned:
        yield _stale(
            f"the schedule states the bound {reward_text(bound)}, "
            f"but its own grants earn {reward_text(earned)}",
            index.schedule.origin.of("admission.bound"),
            "admission.bound",
        )


def _cell_claims(index: GrantIndex, number: int) -> Claims:
    cells, stated = index.plant.cells, index.tables[number]
    cell = cells[number]
    neighbours = sorted(cells[other].name for other in cell.neighbours)
    return {
        "directory": (stated.folder, cell.folder),
        "neighbours": (sorted(stated.neighbours), neighbours),
        "position": (stated.position, cell.position),
        "load": (stated.own_load, cell.load),
        "radio_limit": (stated.radio_limit, cell.radios),
        "description": (stated.notes, cell.notes),
    }


def _station_claims(index: GrantIndex, stated: ScheduledStation) -> Claims:
    number = index.station_numbers[stated.name]
    station = index.plant.stations[number]
    channel = next(iter(index.station_channels(number)), station.channel)
    return {
        "directory": (stated.folder, station.folder),
        "cell": (stated.cell, index.plant.cells[station.cell].name),
        "cells": (stated.cells, tuple(index.plant.cells[cell].name for cell in station.cells)),
        "tuning": (stated.tuning, station.tuning),
        "channel": (stated.channel, channel if station.tuning == "fixed" else None),
        "mac": (stated.mac, station.mac),
        "description": (stated.notes, station.notes),
    }


def _flow_claims(index: GrantIndex, stated: ScheduledFlow, bounds: dict[int, Bounds]) -> Claims:
    plant, number = index.plant, index.flow_numbers[stated.name]
    flow, grants = plant.flows[number], len(index.by_flow[number])
    delay, backlog, release, jitter = bounds.get(number, (None,) * 4)
    misses = Misses() if delay is None else misses_of(index, flow, delay)
    said, terms = stated.terms(), plant.terms_by_name(flow)
    return {
        "admitted": (stated.admitted, grants > 0),
        "fragments": (stated.fragments, grants),
        "worst_delay": (stated.worst_delay, delay),
        "worst_backlog": (stated.worst_backlog, backlog),
        "release": (stated.release, release),
        "jitter": (stated.jitter, jitter),
        "miss_probability": (stated.miss_probability, misses.probability),
        "misses_survived": (stated.misses_survived, misses.survived),
        "trips_per_day": (stated.trips_per_day, misses.trips_per_day),
        **({} if said == terms else {term: (said[term], terms[term]) for term in terms}),
        "description": (stated.notes, flow.notes),
    }


def _check_listing(
    kind: str,
    entries: Sequence[ScheduledFlow | ScheduledStation],
    in_spec: dict[str, int],
    origin: Origin,
) -> Iterator[Diagnostic]:
    """Checks that every flow or station of the spec is listed once, and no other."""
    key, seen = f"{kind}s", set()
    for entry in entries:
        if entry.name in seen:
            yield _stale(f"the schedule lists {kind} {entry.name} twice", entry.origin.entry, key)
        elif entry.name not in in_spec:
            yield _stale(f"the spec has no {kind} {entry.name}", entry.origin.entry, key)
        seen.add(entry.name)
    for name in in_spec:
        if name not in seen:
            yield _stale(f"the schedule does not list {kind} {name}", origin.of(key), key)


def _untrue(subject: str, origin: Origin, key: str, stated: object, true: object) -> Diagnostic:
    if isinstance(stated, Notes):
        message = f"{subject} has another description or other `x-` keys than in the spec"
    else:
        message = (
            f"{subject} states `{key}` {_shown(key, stated)}, "
            f"but the spec and the grants give {_shown(key, true)}"
        )
    return _stale(message, origin.of(key), key)


def _shown(key: str, value: object) -> str:
    if value is None or isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list | tuple):
        return f"[{', '.join(_shown(key, item) for item in value)}]"
    if isinstance(value, int) and key.endswith("reward"):
        return reward_text(value)
    return str(value)


def _stale(message: str, position: Position | None, key: str) -> Diagnostic:
    hint = usual_hint(codes.STALE_CLAIM)
    return Diagnostic(codes.STALE_CLAIM, message, position, hint=hint, data={"field": key})
