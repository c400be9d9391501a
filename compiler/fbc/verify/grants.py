"""Checks each grant on its own: where it lies, and whom it names."""

from collections.abc import Iterator

from fbc.model.codes import Code, usual_hint
from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic, Related, other_party
from fbc.model.plant import Flow, Plant, Station
from fbc.model.schedule import Grant, ScheduledCell
from fbc.model.wording import listed
from fbc.verify.findings import grant_holder, grant_position
from fbc.verify.grant_index import GrantIndex


def check_grants(index: GrantIndex) -> Iterator[Diagnostic]:
    """Reports grants that are outside the superframe, reserved, repeated or mislabelled."""
    superframe = index.plant.superframe
    channels, reserved = set(superframe.channels), set(superframe.reserved)
    for cell, table in enumerate(index.tables):
        for place, grant in enumerate(table.grants):
            if not 0 <= grant.slot < superframe.slots:
                fault = f"is outside slots 0 to {superframe.slots - 1}"
                yield _finding(codes.GRANT_OUTSIDE, table, place, fault)
            elif grant.channel not in channels:
                fault = "is on a channel that the spec does not list"
                related = other_party("the spec's channels", index.plant.origin.of("channels"))
                yield _finding(codes.GRANT_OUTSIDE, table, place, fault, related)
            elif grant.slot in reserved:
                yield _finding(codes.GRANT_RESERVED, table, place, "is in a reserved slot")
        yield from _check_repeats(table)
        yield from _check_labels(index, cell)


def _check_repeats(table: ScheduledCell) -> Iterator[Diagnostic]:
    holders: dict[tuple[int, int], int] = {}
    for place, grant in enumerate(table.grants):
        first = holders.setdefault((grant.slot, grant.channel), place)
        if first != place:
            fault = f"goes to both {grant_holder(table, first)} and {grant_holder(table, place)}"
            related = other_party("first granted here", grant_position(table, first))
            yield _finding(codes.GRANT_REPEATED, table, place, fault, related)


def _check_labels(index: GrantIndex, cell: int) -> Iterator[Diagnostic]:
    table = index.tables[cell]
    for place, grant in enumerate(table.grants):
        if grant.flow is None:
            fault = _flowless_fault(index, cell, grant)
        else:
            fault = _flow_fault(index, cell, grant, grant.flow)
        if fault:
            yield _finding(codes.GRANT_MISLABELLED, table, place, fault, _in_spec(index, grant))


def _flow_fault(index: GrantIndex, cell: int, grant: Grant, name: str) -> str | None:
    """Says how a grant contradicts the flow that it names, if it does."""
    plant = index.plant
    if name not in index.flow_numbers:
        return f"is for flow {name}, which the spec does not have"
    flow = plant.flows[index.flow_numbers[name]]
    if not index.carries(cell, index.flow_numbers[name]):
        return f"is for flow {name}, which belongs to {_cells(plant, flow)}"
    station = None if flow.station is None else plant.stations[flow.station].name
    if grant.station != station:
        return f"names {_station(grant.station)}, but flow {name} has {_station(station)}"
    if grant.direction != flow.direction:
        return f"has direction {grant.direction or 'null'}, but flow {name} is {flow.direction}"
    return None


def _flowless_fault(index: GrantIndex, cell: int, grant: Grant) -> str | None:
    """Says what is wrong with a grant that names no flow, if anything is."""
    if grant.station is None:
        return "has a direction, but no flow and no station" if grant.direction else None
    if grant.station not in index.station_numbers:
        return f"is for station {grant.station}, which the spec does not have"
    number = index.station_numbers[grant.station]
    if cell not in index.routes[number]:
        home = _cells(index.plant, index.plant.stations[number])
        return f"is for station {grant.station}, which is in {home}"
    if grant.direction != "uplink":
        return f"has no flow, so it is the upkeep of station {grant.station} and must be uplink"
    return None


def _cells(plant: Plant, entry: Flow | Station) -> str:
    if not entry.cells:
        return f"cell {plant.cells[entry.cell].name}"
    return f"cells {listed([plant.cells[cell].name for cell in entry.cells])}"


def _station(name: str | None) -> str:
    return "no station" if name is None else f"station {name}"


def _in_spec(index: GrantIndex, grant: Grant) -> tuple[Related, ...]:
    if grant.flow in index.flow_numbers:
        flow = index.plant.flows[index.flow_numbers[grant.flow]]
        return other_party("the flow in the spec", flow.origin.entry)
    if grant.station in index.station_numbers:
        station = index.plant.stations[index.station_numbers[grant.station]]
        return other_party("the station in the spec", station.origin.entry)
    return ()


def _finding(
    code: Code, table: ScheduledCell, place: int, fault: str, related: tuple[Related, ...] = ()
) -> Diagnostic:
    slot, channel, flow, *_ = table.grants[place]
    return Diagnostic(
        code,
        f"cell {table.name}'s grant of slot {slot} on channel {channel} {fault}",
        grant_position(table, place),
        hint=usual_hint(code),
        related=related,
        data={"cells": [table.name], "slot": slot, "channel": channel, "flow": flow},
    )
