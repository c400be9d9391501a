"""Checks the `Rules` that a platform adds: upkeep, stations and retries per radio, and beacons."""

from collections import Counter
from collections.abc import Iterator

from fbc.model.codes import Code, usual_hint
from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Flow
from fbc.model.source import Position
from fbc.verify.findings import grant_position
from fbc.verify.grant_index import GrantIndex, first_on_each_channel
from fbc.verify.omissions import left_out


def check_platform_rules(index: GrantIndex) -> Iterator[Diagnostic]:
    """Reports every breach of the plant's `Rules`, but for the depth of queues."""
    rules = index.plant.rules
    if rules.upkeep:
        yield from _check_station_upkeep(index)
    if rules.retries_per_radio:
        yield from _check_retries_per_radio(index)
    for cell, stations in enumerate(_stations_per_channel(index)):
        if rules.upkeep and stations:
            yield from _check_radio_upkeep(index, cell, stations)
        if rules.stations_per_radio is not None:
            yield from _check_station_count(index, cell, stations, rules.stations_per_radio)
        yield from _check_beacons(index, cell, stations)


def _stations_per_channel(index: GrantIndex) -> list[Counter[int]]:
    counts: list[Counter[int]] = [Counter() for _ in index.plant.cells]
    for number, station in enumerate(index.plant.stations):
        for channel in index.station_channels(number):
            counts[station.cell][channel] += 1
    return counts


def _check_station_upkeep(index: GrantIndex) -> Iterator[Diagnostic]:
    """Checks that every station has an uplink grant."""
    for station, places in zip(index.plant.stations, index.by_station, strict=True):
        table = index.tables[station.cell]
        if not any(table.grants[place].direction == "uplink" for place in places):
            yield Diagnostic(
                codes.UPKEEP_MISSING,
                f"station {station.name} has no uplink grant, so it could never join",
                table.origin.entry,
                hint=f"give cell {table.name} an uplink grant with this station and no flow",
                related=other_party("the station in the spec", station.origin.entry),
                data={"cells": [table.name], "station": station.name},
            )


def _check_radio_upkeep(
    index: GrantIndex, cell: int, stations: Counter[int]
) -> Iterator[Diagnostic]:
    """Checks that a cell has its own grants on just the channels with stations."""
    table = index.tables[cell]
    own = first_on_each_channel(table, index.own[cell])
    for channel in sorted(stations.keys() - own.keys()):
        yield Diagnostic(
            codes.UPKEEP_MISSING,
            f"cell {table.name} has stations on channel {channel}, but no grant of its own there",
            table.origin.entry,
            hint="add a grant with no flow and no station on that channel",
            data={"cells": [table.name], "channel": channel},
        )
    for channel in sorted(own.keys() - stations.keys()):
        fault = f"has a grant of its own on channel {channel}, where it has no station"
        position = grant_position(table, own[channel])
        yield _finding(codes.GRANT_WITHOUT_RADIO, table.name, fault, position)


def _check_retries_per_radio(index: GrantIndex) -> Iterator[Diagnostic]:
    """Checks that each station, and each cell on each channel, has one number of retries."""
    firsts: dict[object, Flow] = {}
    for flow, places in zip(index.plant.flows, index.by_flow, strict=True):
        table = index.tables[flow.cell]
        for channel, place in first_on_each_channel(table, places).items():
            sender = flow.station if flow.direction == "uplink" else (flow.cell, channel)
            if (first := firsts.setdefault(sender, flow)).retries != flow.retries:
                fault = f"has one radio send {first.name} and {flow.name}, whose `retries` differ"
                yield _finding(codes.MOTE_MISMATCH, table.name, fault, grant_position(table, place))


def _check_station_count(
    index: GrantIndex, cell: int, stations: Counter[int], most: int
) -> Iterator[Diagnostic]:
    table = index.tables[cell]
    for channel, count in sorted(stations.items()):
        if count > most:
            fault = f"has {count:,} stations on channel {channel}, and a radio serves {most:,}"
            yield _finding(codes.TOO_MANY_STATIONS, table.name, fault, table.origin.entry)


def _check_beacons(index: GrantIndex, cell: int, stations: Counter[int]) -> Iterator[Diagnostic]:
    """Checks a cell's list of access points, and the offsets of their clocks."""
    plant, table = index.plant, index.tables[cell]
    interval_ns = plant.rules.beacon_interval_ns or 0
    wanted = sorted(stations) if interval_ns else []
    stated = [radio.channel for radio in table.radios]
    if stated != wanted and not left_out(table.origin, "radios"):
        fault = f"lists radios on channels {stated}, but should list {wanted}"
        yield _finding(codes.BEACON_MISMATCH, table.name, fault, table.origin.of("radios"))
        return
    superframe_ns = plant.superframe.slots * (plant.superframe.slot_time_ns or 0)
    allowed_ns = range(0, interval_ns, superframe_ns) if superframe_ns else range(1)
    for channel, offset_us in table.radios:
        if offset_us * 1000 not in allowed_ns:
            fault = (
                f"shifts its clock on channel {channel} by {offset_us}us, which is not a whole "
                "number of superframes below the beacon interval"
            )
            yield _finding(codes.BEACON_MISMATCH, table.name, fault, table.origin.of("radios"))


def _finding(code: Code, cell: str, fault: str, position: Position | None) -> Diagnostic:
    return Diagnostic(
        code, f"cell {cell} {fault}", position, hint=usual_hint(code), data={"cells": [cell]}
    )
