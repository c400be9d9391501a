"""Puts the conflicts over channels and radios into words."""

from fbc.model.codes import planning as codes
from fbc.model.wording import counted, listed
from fbc.planner.infeasibility.statement import SEARCHED, Statement, required_flows
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.result.groups import group_of, where

UNPACKED = "remove a station's `channel`, or give a cell more radios"
"""The hint for stations that cannot be packed."""


def radios_overloaded(instance: Instance, conflict: Conflict) -> Statement:
    """For a cell that needs more channels than it has radios."""
    cell = instance.cells[conflict.cells[0]].source
    serving = f" with {group_of(instance, conflict.cells[1:])}" if conflict.cells[1:] else ""
    enough = conflict.load <= len(instance.frame.channels)
    hint, key = f"write `radios: {conflict.load}`", "radios"
    if 0 < len(cell.macs) < conflict.load:
        hint, key = f"list {conflict.load} radios in its `mac`, and raise any `radios`", "mac"
    return Statement(
        codes.RADIOS_OVERLOADED,
        f"{cell.name} needs {counted(conflict.load, 'channel')}{serving}, "
        f"but has {counted(conflict.capacity, 'radio')}",
        "Proved impossible: its grants, pinned stations or number of stations need that many.",
        hint if enough else "add channels, and radios to use them",
        cell.origin.of(key),
    )


def pins_overloaded(instance: Instance, conflict: Conflict) -> Statement:
    """For pins that tie too much to one channel."""
    assert conflict.channel is not None
    channel = instance.frame.channels[conflict.channel]
    stations = [
        s.source
        for s in instance.stations
        if s.pin == conflict.channel and s.cell in conflict.cells
    ]
    tied = sum(instance.pinned_loads[cell][conflict.channel] for cell in conflict.cells)
    slots = instance.frame.usable_slots
    return Statement(
        codes.CHANNEL_CONFLICT,
        f"pins tie {counted(tied, 'grant')} of {group_of(instance, conflict.cells)} "
        f"to channel {channel}"
        + (
            f", which has {counted(slots, 'slot')}" if tied > slots else ", which they cannot share"
        ),
        "Proved impossible: "
        + ("neighbours cannot share a pair." if tied > slots else "they have no common clock."),
        f"change or remove the `channel` of {listed([station.name for station in stations], 4)}",
        stations[-1].origin.of("channel"),
        data={"channel": channel, "stations": [station.name for station in stations]},
    )


def channels_too_few(instance: Instance, conflict: Conflict) -> Statement:
    """For neighbours without a common clock, which cannot share a channel."""
    return Statement(
        codes.CHANNEL_CONFLICT,
        f"{group_of(instance, conflict.cells)} interfere and need "
        f"{counted(conflict.load, 'channel')} between them, but the plant has {conflict.capacity}",
        "Proved impossible: without a common clock, neighbours cannot share a channel.",
        "if the base stations do share a clock, write `synchronised: true`",
    )


def channels_unpacked(instance: Instance, conflict: Conflict) -> Statement:
    """For fixed stations and radios that fit the channels in no way."""
    senders = {instance.flows[flow].station for flow in required_flows(instance, conflict)}
    stations = [
        station.source
        for index, station in enumerate(instance.stations)
        if station.cell in conflict.cells and (index in senders or station.idle_uplink)
    ]
    names = [station.name for station in stations if station.tuning == "fixed"]
    what = f"the fixed stations {listed(names, 4)}" if names else "the radios"
    places = listed(where(instance, conflict.cells))
    return Statement(
        codes.CHANNEL_CONFLICT,
        f"{what} of {places} cannot be packed into "
        f"{counted(len(instance.frame.channels), 'channel')} of "
        f"{counted(instance.frame.usable_slots, 'slot')}",
        SEARCHED,
        UNPACKED,
        data={"stations": names},
    )
