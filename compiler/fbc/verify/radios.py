"""Checks the limits of real radios: one per station, and so many per base station."""

from collections.abc import Iterator

from fbc.model.codes import usual_hint
from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.wording import counted, listed
from fbc.verify.findings import grant_holder, grant_position
from fbc.verify.grant_index import GrantIndex, first_on_each_channel
from fbc.verify.omissions import left_out


def check_radios(index: GrantIndex) -> Iterator[Diagnostic]:
    """Reports grants that a station or a base station has no radio for."""
    for number, station in enumerate(index.plant.stations):
        yield from _check_one_grant_per_slot(index, number)
        if station.tuning == "fixed":
            yield from _check_one_channel(index, number)
    yield from _check_stated_channels(index)
    yield from _check_channel_counts(index)


def _check_one_grant_per_slot(index: GrantIndex, number: int) -> Iterator[Diagnostic]:
    station = index.plant.stations[number]
    table = index.tables[station.cell]
    busy: dict[int, int] = {}
    for place in index.by_station[number]:
        slot = table.grants[place].slot
        first = busy.setdefault(slot, place)
        if first != place:
            yield Diagnostic(
                codes.STATION_DOUBLE_BOOKED,
                f"station {station.name} has one radio, but two grants in slot {slot}: "
                f"for {grant_holder(table, first)} and for {grant_holder(table, place)}",
                grant_position(table, place),
                hint=usual_hint(codes.STATION_DOUBLE_BOOKED),
                related=other_party("the other grant", grant_position(table, first)),
                data={"station": station.name, "slot": slot},
            )


def _check_one_channel(index: GrantIndex, number: int) -> Iterator[Diagnostic]:
    """Checks that a fixed station's grants keep to its pin, or to one channel."""
    station = index.plant.stations[number]
    table = index.tables[station.cell]
    used = index.station_channels(number)
    home = next(iter(used), None) if station.channel is None else station.channel
    for channel, place in used.items():
        if channel == home:
            continue
        if station.channel is None:
            tie = f"is fixed and has a grant on channel {home}"
            related = other_party("the first grant", grant_position(table, min(used.values())))
        else:
            tie = f"is pinned to channel {home}"
            related = other_party("pinned here", station.origin.of("channel"))
        yield Diagnostic(
            codes.STATION_OFF_CHANNEL,
            f"station {station.name} {tie}, but has one on channel {channel}",
            grant_position(table, place),
            hint=usual_hint(codes.STATION_OFF_CHANNEL),
            related=related,
            data={"station": station.name, "channels": [home, channel]},
        )


def _check_stated_channels(index: GrantIndex) -> Iterator[Diagnostic]:
    """Checks each station's `channel` in the schedule against its grants."""
    for stated in index.schedule.stations:
        number = index.station_numbers.get(stated.name)
        if number is None:
            continue
        station, used = index.plant.stations[number], index.station_channels(number)
        if station.tuning == "fixed":
            agrees = not used or stated.channel in used
        else:
            agrees = stated.channel is None or used.keys() <= {stated.channel}
        if not agrees and not left_out(stated.origin, "channel"):
            channel, place = next(item for item in used.items() if item[0] != stated.channel)
            tuned = "no channel" if stated.channel is None else f"channel {stated.channel}"
            yield Diagnostic(
                codes.STATION_MISTUNED,
                f"the schedule gives station {stated.name} {tuned}, "
                f"but a grant on channel {channel}",
                stated.origin.of("channel"),
                hint=usual_hint(codes.STATION_MISTUNED),
                related=other_party("the grant", grant_position(index.tables[station.cell], place)),
                data={"station": stated.name, "channels": [stated.channel, channel]},
            )


def _check_channel_counts(index: GrantIndex) -> Iterator[Diagnostic]:
    for cell, table, places in zip(index.plant.cells, index.tables, index.on_air, strict=True):
        if cell.radios is None:
            continue
        used = sorted(first_on_each_channel(table, places))
        if len(used) > cell.radios:
            yield Diagnostic(
                codes.TOO_MANY_CHANNELS,
                f"cell {cell.name} has {counted(cell.radios, 'radio')}, "
                f"but grants on channels {listed([str(channel) for channel in used])}",
                table.origin.entry,
                hint=usual_hint(codes.TOO_MANY_CHANNELS),
                related=other_party("the limit", cell.origin.of("radios")),
                data={"cells": [cell.name], "channels": used, "radios": cell.radios},
            )
