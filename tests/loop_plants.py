"""Plants with timed flows and control loops, for the planner's tests and the benchmarks."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import chain

from fbc.model.plant import Rules
from fbc.planner.topology.layout import topology_of
from tests import layouts
from tests.plants import QUEUES_AND_UPKEEP, flow, plant, station

PERIODS = ((10, 20, 40, 80), (10, 20, 25, 50, 100), (12, 20, 30, 40, 60))


def loop(name, period, sensors, command, release="auto", processing=0, **more):
    """The flows of a loop. Each of the `sensors`, and the `command`, is a cell and a station."""
    starts = [
        flow(cell, period, name=f"{name}-s{n}", station=sender, release_asked=release)
        for n, (cell, sender) in enumerate(sensors)
    ]
    more |= {"after": tuple(one.name for one in starts), "processing": processing}
    cell, receiver = command
    last = flow(cell, period, name=f"{name}-c", station=receiver, direction="downlink", **more)
    return [*starts, last]


def machines(count=6, slots=20, period=20, channels=1, **more):
    """Cells that all hear each other, each with a loop of one sensor and one command."""
    stations = [station(n // 2) for n in range(2 * count)]
    more = {"processing": 2, **more}
    loops = [loop(f"m{n}", period, [(n, 2 * n)], (n, 2 * n + 1), **more) for n in range(count)]
    return plant(layouts.chain(count, count), slots, channels, list(chain(*loops)), stations)


def tiny(chance, shapes=((4, 1), (6, 1), (4, 2), (3, 2), (6, 2))):
    """Loops, lone timed flows, token buckets and retries, under every other rule too."""
    graph = layouts.any_small(chance, 3)
    slots, channels = chance.choice(shapes)
    shared = chance.random() < 0.15
    stations, flows = [], []

    def add(period, **more):
        cell = chance.randrange(len(graph))
        own = [n for n, one in enumerate(stations) if one.cell == cell and not shared]
        sender = chance.choice([len(stations), *own, *[None] * (not shared)])
        if sender == len(stations):
            fixed = shared or chance.random() < 0.6
            pin = chance.randint(1, channels) if fixed and chance.random() < 0.2 else None
            stations.append(station(cell, "fixed" if fixed else "hopping", pin))
        size, retries = chance.choice([(1, 0)] * 8 + [(1, 1), (2, 0)])
        name = f"f{len(flows)}"
        flows.append(flow(cell, period, size, name=name, station=sender, retries=retries, **more))
        return name

    def add_timed(period, least, **more):
        deadline = chance.choice([None, chance.randint(min(least, period), period)])
        return add(period, deadline=deadline, jitter_limit=chance.choice([None, 0, 1]), **more)

    def period_and_release(least):
        period = chance.choice([p for p in range(least, slots + 1) if slots % p == 0])
        return period, chance.choice(["auto", chance.randrange(period)])

    for _ in range(chance.choice([0, 1, 1, 1, 2]) if slots * channels > 4 else 1):
        period, release = period_and_release(2)
        names = [add_timed(period, 1, release_asked=release)]
        for _ in range(chance.choice([1, 1, 2]) if period > 2 else 1):
            after = tuple(chance.sample(names, chance.randint(1, len(names))))
            names.append(add_timed(period, 3, after=after, processing=chance.choice([0, 0, 1])))
    for _ in range(chance.randint(0, 2)):
        period, release = period_and_release(2)
        add_timed(period, 1, release_asked=release, reward=chance.choice([None, 2, 3, 7]))
    for _ in range(chance.randint(0, 2)):
        period = Fraction(chance.randint(slots, 4 * slots), 2)
        deadline = chance.choice([None, chance.randint(3, 2 * slots)])
        add(period, deadline=deadline, reward=chance.choice([None, 1, 4, 5]))
    return plant(
        graph,
        slots,
        channels,
        flows,
        stations,
        radios=[chance.choice([None, None, chance.randint(1, channels)]) for _ in graph],
        reserved=[chance.randrange(slots)] if chance.random() < 0.25 else [],
        rules=chance.choice([QUEUES_AND_UPKEEP, Rules(shared_queues=True)]) if shared else Rules(),
    )


def evenly_shared(chance, cells=8, hops=1, channels=1, periods=(4, 8, 16), sizes=(1,), **more):
    """A chain that is 100% full of timed flows without stations, each cell with an even share."""
    slots, flows = periods[-1], []
    for cell in range(cells):
        left = slots * channels // (hops + 1)
        while left:
            period, size = chance.choice(periods), chance.choice(sizes)
            if size <= period and size * slots // period <= left:
                left -= size * slots // period
                flows.append(flow(cell, period, size, release_asked="auto", **more))
    return plant(layouts.chain(cells, hops), slots, channels, flows)


def planted(seed, fullness, reuse=0, loops=range(100, 251), cells=None):
    """10 to 25 cells and 100 to 250 loops with fixed stations, laid around a hidden schedule.

    Loops of one to three sensors are added for as long as no clique gets fuller than that. A
    deadline is at most two slots above the hidden delay. Three loops in ten have a fixed release,
    and three in ten no jitter. `reuse` is the chance that a flow takes another's station. A
    given number of `cells` form a chain.
    """
    chance = random.Random(f"loops {seed}")
    while True:
        count = cells or chance.randint(10, 25)
        graph = [
            layouts.chain(count, chance.randint(1, 2)),
            layouts.hexagonal(chance.randint(3, 5), chance.randint(4, 5)),
            layouts.discs(count, 0.4, chance),
        ][0 if cells else seed % 3]
        planter = _Planter(chance, graph, chance.choice(PERIODS), fullness, reuse)
        for _ in range(300 * len(graph)):
            planter.try_loop()
        if planter.loops in loops:
            return plant(graph, planter.slots, planter.channels, planter.flows, planter.stations)


class _Planter:
    def __init__(self, chance, graph, periods, fullness, reuse):
        self.chance, self.graph, self.periods, self.reuse = chance, graph, periods, reuse
        self.slots, self.channels = math.lcm(*periods), chance.randint(2, 4)
        self.most = fullness * self.slots * self.channels
        self.cliques = topology_of(graph, [1] * len(graph)).cliques
        self.held, self.loops = [set() for _ in graph], 0
        self.flows, self.stations, self.tuned = [], [], []

    def try_loop(self):
        chance, cell = self.chance, self.chance.randrange(len(self.graph))
        period, sensors = chance.choice(self.periods), chance.randint(1, 3)
        room = self.most - (sensors + 1) * self.slots // period
        if any(
            cell in some and sum(len(self.held[n]) for n in some) > room for some in self.cliques
        ):
            return
        release, processing = chance.randrange(period), chance.randint(0, 2)
        taken = set().union(*(self.held[near] for near in (cell, *self.graph[cell])))
        starts, steady = range(release, release + self.slots, period), chance.random() < 0.3
        ready, arrivals, channels, pairs = [0] * len(starts), [0] * len(starts), [], set()
        for index in range(sensors + 1):
            if is_command := index == sensors:
                ready = [arrival + processing for arrival in arrivals]
            found = self._soonest(taken | pairs, starts, ready, steady and is_command)
            if not found:
                return
            channels.append(found[0])
            arrivals = [
                max(one, offset + 1) for one, offset in zip(arrivals, found[1], strict=True)
            ]
            pairs |= {
                (sum(both) % self.slots, found[0]) for both in zip(starts, found[1], strict=True)
            }
        self.held[cell] |= pairs
        *senders, receiver = [(cell, self._station(cell, channel)) for channel in channels]
        deadline = min(period, max(arrivals) + chance.randint(0, 2))
        more = {"deadline": deadline, "jitter_limit": 0 if steady else None}
        release = release if chance.random() < 0.3 else "auto"
        self.flows += loop(f"l{self.loops}", period, senders, receiver, release, processing, **more)
        self.loops += 1

    def _soonest(self, taken, starts, ready, steady):
        """A channel, and on it each message's first free slot since its release."""
        for channel in self.chance.sample(range(self.channels), self.channels):
            free = [
                {
                    n
                    for n in range(first, starts.step)
                    if ((start + n) % self.slots, channel) not in taken
                }
                for start, first in zip(starts, ready, strict=True)
            ]
            free = [set.intersection(*free)] * len(free) if steady else free
            if all(free):
                return channel, list(map(min, free))
        return None

    def _station(self, cell, channel):
        same = [n for n, place in enumerate(self.tuned) if place == (cell, channel)]
        if same and self.chance.random() < self.reuse:
            return self.chance.choice(same)
        self.tuned.append((cell, channel))
        self.stations.append(station(cell))
        return len(self.stations) - 1


def with_flow(original, name, **changes):
    flows = (replace(one, **changes) if one.name == name else one for one in original.flows)
    return replace(original, flows=tuple(flows))
