"""Packs one cell's fixed stations into the room that it has on each channel."""

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from fbc.planner.admission.cell_profiles import CellProfiles
from fbc.planner.admission.profiles import RewardProfile, combine

_PACKING_TRIES = 4
_NEAR_POINTS = 3


@dataclass(frozen=True, slots=True)
class Packing:
    """A lane is a channel's place in the plant's list."""

    flows: Sequence[int]
    """The optional flows admitted."""
    reward: int
    tuning: Mapping[int, int]
    """The lane of each fixed station that has grants."""
    shares: Sequence[int]
    """The cell's number of grants on each lane."""


def pack_cell(
    menus: CellProfiles, rooms: Sequence[int], allowance: int, chance: random.Random | None
) -> Packing | None:
    """The most rewarding packing found, or None if not even the required traffic would go in.

    Optional flows stay within `allowance` grants in all. Without `chance` the first try is
    the one that leaves the channels evenly used.
    """
    packer = _Packer(menus, rooms, chance)
    best_point = menus.total.best_within(min(allowance, sum(packer.rooms)))
    for point in _falling(best_point):
        flows = menus.total.flows(point)
        packing = packer.pack(flows)
        if packing and (point == 0 or sum(packing.shares) <= allowance):
            return packing if point == best_point else packer.improved(packing, allowance)
    return None


def pack_flows(
    menus: CellProfiles, rooms: Sequence[int], optional: Sequence[int]
) -> Packing | None:
    """A packing of the required traffic with exactly these optional flows."""
    packer = _Packer(menus, rooms, None)
    return next(filter(None, (packer.pack(optional) for _ in range(_PACKING_TRIES))), None)


def _falling(point: int) -> Iterator[int]:
    """A few points one by one, then ever bigger strides down to 0."""
    tried = 0
    while point > 0:
        yield point
        tried += 1
        point -= 1 << max(0, tried - _NEAR_POINTS)
    yield 0


class _Packer:
    def __init__(self, menus: CellProfiles, rooms: Sequence[int], chance: random.Random | None):
        self.menus, self.traffic, self.cell = menus, menus.traffic, menus.cell
        self.even_first, self.chance = chance is None, chance or random.Random(0)
        plant = self.traffic.plant
        self.upkeep = self.traffic.least_upkeep(self.cell) > 0
        self.most_stations = plant.rules.stations_per_radio or len(plant.stations)
        self.pins = {
            station: plant.superframe.channels.index(channel)
            for station in menus.stations
            if (channel := plant.stations[station].channel) is not None
        }
        self.rooms = self._within_radios(rooms)
        self.frugal = self.upkeep or not plant.synchronised

    def _within_radios(self, rooms: Sequence[int]) -> list[int]:
        """No room on the lanes that the cell has no radio for."""
        loads = {station: menu.loads for station, menu in self.menus.stations.items()}
        needed = {lane for station, lane in self.pins.items() if loads[station][0]}
        wanted = {lane for station, lane in self.pins.items() if loads[station][-1]}
        if not self.even_first and self.chance.random() < 0.5:
            wanted = set()
        lanes = sorted(
            range(len(rooms)), key=lambda n: (n not in needed, n not in wanted, -rooms[n])
        )
        kept = lanes[: self.traffic.radios(self.cell)]
        return [room if lane in kept else 0 for lane, room in enumerate(rooms)]

    def pack(
        self, optional: Sequence[int], tuning: Mapping[int, int] | None = None
    ) -> Packing | None:
        loads: dict[int, int] = {}
        floating = 0
        for claim in self.traffic.claims(
            self.cell, [*self.traffic.required_in[self.cell], *optional]
        ):
            if (station := claim.queue.station) is not None and station in self.menus.stations:
                loads[station] = loads.get(station, 0) + claim.count
            elif not self.upkeep:
                floating += claim.count
        tunings = self._tunings(loads) if tuning is None else [{s: tuning[s] for s in loads}]
        for tuned in tunings:
            if (shares := self._shares(loads, tuned, floating)) is not None:
                return Packing(optional, self.traffic.reward(optional), tuned, shares)
        return None

    def _tunings(self, loads: Mapping[int, int]) -> Iterator[dict[int, int]]:
        pinned = {station: lane for station, lane in self.pins.items() if station in loads}
        left = [room - self.upkeep for room in self.rooms]
        for station, lane in pinned.items():
            left[lane] -= loads[station]
        loose = sorted((s for s in loads if s not in pinned), key=lambda s: -loads[s])
        if self.even_first or not loose:
            yield self._greedily(loose, loads, list(left), dict(pinned))
        lanes = [lane for lane, room in enumerate(left) if room > 0]
        for attempt in range(_PACKING_TRIES if loose and lanes else 0):
            self.chance.shuffle(lanes)
            # Every other try fills the roomiest lanes first, which uses the fewest radios.
            if attempt % 2 == 0:
                lanes.sort(key=lambda lane: -left[lane])
            loose.sort(key=lambda station: -loads[station] * (0.3 + self.chance.random()))
            tuning, waiting = dict(pinned), loose
            for lane in lanes[:-1]:
                seats = self.most_stations - list(tuning.values()).count(lane)
                tuning |= dict.fromkeys(_fullest(waiting, loads, left[lane])[:seats], lane)
                waiting = [station for station in waiting if station not in tuning]
            yield tuning | dict.fromkeys(waiting, lanes[-1])

    def _greedily(
        self,
        loose: Sequence[int],
        loads: Mapping[int, int],
        left: list[int],
        tuning: dict[int, int],
    ) -> dict[int, int]:
        """Each station on the roomiest lane; where radios are dear, on one in use if it fits."""
        seated = [list(tuning.values()).count(lane) for lane in range(len(left))]
        for station in loose:
            fitting = [
                room >= loads[station] and n < self.most_stations
                for room, n in zip(left, seated, strict=True)
            ]
            in_use = [self.frugal and count > 0 for count in seated]
            _, _, _, negated = max(
                zip(fitting, in_use, left, range(0, -len(left), -1), strict=True)
            )
            tuning[station] = lane = -negated
            left[lane] -= loads[station]
            seated[lane] += 1
        return tuning

    def _shares(
        self, loads: Mapping[int, int], tuning: Mapping[int, int], floating: int
    ) -> list[int] | None:
        shares, seated = [0] * len(self.rooms), [0] * len(self.rooms)
        for station, lane in tuning.items():
            shares[lane] += loads[station]
            seated[lane] += 1
        lanes = list(range(len(shares)))
        if self.upkeep:
            lanes = [lane for lane in lanes if seated[lane]]
            shares = [share + (count > 0) for share, count in zip(shares, seated, strict=True)]
            floating = max(0, self.traffic.plant.cells[self.cell].load - len(lanes))
        if max(seated) > self.most_stations or any(map(int.__gt__, shares, self.rooms)):
            return None
        for lane in sorted(lanes, key=lambda n: (not shares[n], shares[n] - self.rooms[n])):
            taken = min(floating, self.rooms[lane] - shares[lane])
            shares[lane] += taken
            floating -= taken
        return None if floating else shares

    def improved(self, packing: Packing, allowance: int) -> Packing:
        """Chooses anew on each lane in turn, among its stations and those still without one."""
        for lane in sorted(range(len(self.rooms)), key=self.rooms.__getitem__):
            stations = [
                station
                for station in self.menus.stations
                if packing.tuning.get(station, self.pins.get(station, lane)) == lane
            ]
            room = min(self.rooms[lane], packing.shares[lane] + allowance - sum(packing.shares))
            menu = lane_menu(self.menus, packing, lane, stations, room)
            flows = replaced(self.menus, packing.flows, stations, menu.flows(len(menu.loads) - 1))
            better = self.pack(flows, {**packing.tuning, **dict.fromkeys(stations, lane)})
            if better and better.reward > packing.reward:
                packing = better
        return packing


def lane_menu(
    menus: CellProfiles, packing: Packing, lane: int, stations: Sequence[int], room: int
) -> RewardProfile:
    """What these stations could earn at each share of the lane, with all else on it kept."""
    traffic = menus.traffic
    claims = traffic.claims(menus.cell, [*traffic.required_in[menus.cell], *packing.flows])
    on_lane = {station for station, tuned in packing.tuning.items() if tuned == lane}
    kept = packing.shares[lane] - sum(c.count for c in claims if c.queue.station in on_lane)
    menu = combine([menus.stations[station] for station in stations], room - kept)
    return menu.recounted(lambda load: load + kept)


def replaced(
    menus: CellProfiles, flows: Sequence[int], stations: Sequence[int], theirs: Sequence[int]
) -> list[int]:
    """The flows, with those of the stations swapped for `theirs`."""
    among = set(stations)
    return [flow for flow in flows if menus.traffic.queues[flow].station not in among] + [*theirs]


def _fullest(stations: Sequence[int], loads: Mapping[int, int], room: int) -> list[int]:
    """Stations whose loads add up closest to the room, earlier ones for preference."""
    within = (2 << room) - 1
    sums = [1]
    for station in stations:
        sums.append((sums[-1] | sums[-1] << loads[station]) & within)
    total, chosen = sums[-1].bit_length() - 1, []
    for index in reversed(range(len(stations))):
        if not sums[index] >> total & 1:
            chosen.append(stations[index])
            total -= loads[stations[index]]
    return chosen
