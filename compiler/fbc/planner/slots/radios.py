"""Which pairs a demand's radio can reach, given what its cell already holds."""

from collections.abc import Iterator, Sequence

from fbc.planner.bitsets import mask_of, members, smallest
from fbc.planner.instance.lowered import Demand
from fbc.planner.slots.partial_schedule import PartialSchedule


def busy(schedule: PartialSchedule, demand: Demand) -> int:
    """The pairs that the cell holds, and all in the slots where the station is on the air."""
    table, grid, station = schedule[demand.cell], schedule.grid, demand.queue.station
    if station is None or station not in table.held_by_station:
        return table.held
    return table.held | grid.across(grid.slots_in(table.held_by_station[station]))


def reaches(
    schedule: PartialSchedule, demand: Demand, free: int, wanted: int | None = None
) -> Iterator[int]:
    """Sets of whole channels, the likeliest first. The demand's pairs must all lie in one set.

    `wanted` is the channel on which a fixed station should go if it can.
    """
    instance, grid, station = schedule.instance, schedule.grid, demand.queue.station
    if station is not None and instance.is_fixed(station):
        yield from (grid.whole([n]) for n in _station_channels(schedule, station, free, wanted))
    elif instance.cells[demand.cell].radios == len(grid.channels) and instance.synchronised:
        yield grid.usable
    else:
        if used := grid.channels_in(schedule[demand.cell].held):
            yield grid.whole(used)
        room, limits = grid.counts(free), schedule.radio_limits(demand.cell)
        unused = sorted(set(grid.channels).difference(used), key=lambda n: (-room[n], n))
        unused, wider = [n for n in unused if limits.allow([*used, n])], list(used)
        for channel in unused:
            if limits.allow([*wider, channel]):
                wider.append(channel)
                yield grid.whole(wider)
            if channel == unused[0]:
                # With a deadline, the roomiest channel need not be one that will do.
                yield from (grid.whole([*used, other]) for other in unused[1:])


def _station_channels(
    schedule: PartialSchedule, station: int, free: int, wanted: int | None
) -> list[int]:
    """The channels that a fixed station may take, the likeliest first."""
    instance, grid = schedule.instance, schedule.grid
    index, pin = instance.stations[station].cell, instance.stations[station].pin
    cell, table = instance.cells[index], schedule[index]
    if station in table.held_by_station:
        return [smallest(table.held_by_station[station]) // grid.slots]
    used, room = grid.channels_in(table.held), grid.counts(free)
    limits = schedule.radio_limits(index)
    channels = [n for n in grid.channels if pin in (None, n) and limits.allow({*used, n})]
    if cell.stations_per_radio and len(table.held_by_station) >= cell.stations_per_radio:
        tuned = list(schedule.tuning(index).values())
        channels = [n for n in channels if tuned.count(n) < cell.stations_per_radio]
    frugal = instance.channels_are_scarce
    return sorted(channels, key=lambda n: (n != wanted, frugal and n not in used, -room[n]))


def still_valid(schedule: PartialSchedule, demand: Demand, pairs: Sequence[int]) -> list[int]:
    """Those of the pairs that the demand could hold, as the schedule stands."""
    free = mask_of(pairs) & schedule.allowed(demand.cell) & ~busy(schedule, demand)
    if not free:
        return []
    within = (free & reach for reach in reaches(schedule, demand, free))
    kept = members(max(within, key=int.bit_count, default=0))
    if demand.queue.station is None:
        return kept
    return list({pair % schedule.grid.slots: pair for pair in kept}.values())
