"""Which pairs a claim's radio can reach, given what its cell already holds."""

from collections.abc import Iterator, Sequence

from fbc.planner.bitsets import mask_of, members, smallest
from fbc.planner.instance.demands import Demand
from fbc.planner.slots.partial_schedule import PartialSchedule, Table


def is_fixed(board: PartialSchedule, station: int | None) -> bool:
    return station is not None and board.traffic.plant.stations[station].tuning == "fixed"


def tuning(board: PartialSchedule, table: Table) -> dict[int, int]:
    """The lane of each fixed station that has grants."""
    return {
        station: smallest(pairs) // board.grid.slots
        for station, pairs in table.held_by_station.items()
        if is_fixed(board, station)
    }


def pinned_lane(board: PartialSchedule, station: int) -> int | None:
    channel = board.traffic.plant.stations[station].channel
    return None if channel is None else board.grid.lane_of_channel[channel]


def busy(board: PartialSchedule, table: Table, station: int | None) -> int:
    """The pairs that are out of a station's reach because its one radio is in use then."""
    if station is None or station not in table.held_by_station:
        return 0
    return board.grid.across(board.grid.slots_in(table.held_by_station[station]))


def reaches(
    board: PartialSchedule, table: Table, claim: Demand, free: int, lane: int | None = None
) -> Iterator[int]:
    """Sets of whole lanes, the likeliest first; the claim's pairs must all lie in one set.

    `lane` is where a fixed station should go if it can.
    """
    grid, station = board.grid, claim.queue.station
    radios = board.traffic.radios(claim.cell)
    if station is not None and is_fixed(board, station):
        lanes = _station_lanes(board, table, station, radios, free, lane)
        yield from (grid.whole([lane]) for lane in lanes)
    elif radios == len(grid.lanes) and board.traffic.plant.synchronised:
        yield grid.usable
    else:
        lanes = grid.lanes_in(table.held)
        if lanes:
            yield grid.whole(lanes)
        rooms = grid.rooms(free)
        unused = sorted(set(grid.lanes).difference(lanes), key=lambda n: (-rooms[n], n))
        for more in range(1, radios - len(lanes) + 1):
            yield grid.whole(lanes + unused[:more])
            if more == 1:
                # With a deadline, the roomiest lane need not be one that will do.
                yield from (grid.whole([*lanes, other]) for other in unused[1:])


def _station_lanes(
    board: PartialSchedule, table: Table, station: int, radios: int, free: int, wanted: int | None
) -> list[int]:
    grid, plant = board.grid, board.traffic.plant
    if station in table.held_by_station:
        return [smallest(table.held_by_station[station]) // grid.slots]
    used, rooms = grid.lanes_in(table.held), grid.rooms(free)
    pin = pinned_lane(board, station)
    lanes = [n for n in grid.lanes if pin in (None, n) and (n in used or len(used) < radios)]
    most = plant.rules.stations_per_radio
    if most is not None and len(table.held_by_station) >= most:
        tuned = list(tuning(board, table).values())
        lanes = [lane for lane in lanes if tuned.count(lane) < most]
    frugal = plant.rules.upkeep or not plant.synchronised or radios < len(grid.lanes)
    return sorted(lanes, key=lambda n: (n != wanted, frugal and n not in used, -rooms[n]))


def still_valid(
    board: PartialSchedule, table: Table, claim: Demand, pairs: Sequence[int], allowed: int
) -> list[int]:
    """Those of the pairs that the claim could hold, as the table stands."""
    grid, station = board.grid, claim.queue.station
    free = mask_of(pairs) & allowed & ~table.held & ~busy(board, table, station)
    if not free:
        return []
    within = (free & reach for reach in reaches(board, table, claim, free))
    kept = members(max(within, key=int.bit_count, default=0))
    return kept if station is None else list({pair % grid.slots: pair for pair in kept}.values())
