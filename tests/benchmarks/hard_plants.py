"""Seeded plants in which stations, radios and deadlines make the search work hard."""

from dataclasses import replace
from fractions import Fraction

from tests import layouts
from tests.plants import QUEUES_AND_UPKEEP, flow, plant, station

PERIODS_IN_MS = (4, 8, 10, 16, 20, 32, 50, 100)
DIRECTIONS = ("uplink", "downlink")


def _grants(period, deadline, slots):
    """What a flow of one fragment needs, with its deadline at most a period and a slot."""
    return -(-slots // min(period, deadline - 1))


def _two_flows_a_station(graph, slots, loads, periods, shares, chance, reward=lambda: None):
    """Fills each cell to its load. A deadline is one of the `shares` of its period."""
    flows, stations = [], []
    for cell in range(len(graph)):
        room, count = loads[cell], 0
        while room:
            period = chance.choice(periods)
            deadline = max(2, int(period * chance.choice(shares)))
            if _grants(period, deadline, slots) <= room:
                room -= _grants(period, deadline, slots)
                stations += [station(cell)] * (count % 2 == 0)
                more = {"station": len(stations) - 1, "direction": DIRECTIONS[count % 2]}
                flows.append(flow(cell, period, 1, reward(), deadline=deadline, **more))
                count += 1
    return flows, stations


def _tunnel(chance, full, reward=lambda: None):
    hops, (slots, per_ms) = chance.choice([1, 2, 2]), chance.choice([(128, 4), (80, 2), (100, 2)])
    graph = layouts.chain(chance.randint(8, 16), hops)
    periods = [ms * per_ms for ms in (*PERIODS_IN_MS, *((1, 2) if per_ms == 4 else ()))]
    shares = [1] if per_ms == 4 else chance.choice([[1], [1, 0.75, 0.5]])
    loads = [int(3 * slots * full) // (hops + 1)] * len(graph)
    flows, stations = _two_flows_a_station(graph, slots, loads, periods, shares, chance, reward)
    return plant(graph, slots, 3, flows, stations)


def tunnel(chance):
    """A chain of 8 to 16 cells with fixed stations and required deadlines, 90% full."""
    return _tunnel(chance, 0.9)


def oversold_tunnel(chance):
    """The same chain with optional deadlines, 150% full."""
    return _tunnel(chance, 1.5, lambda: chance.randint(1, 100))


def unclocked(chance):
    """8 to 12 cells without a common clock, with optional deadlines and some pins."""
    count, slots, channels = (
        chance.randint(8, 12),
        chance.choice([20, 20, 40]),
        chance.randint(3, 5),
    )
    graph = layouts.discs(count, chance.uniform(0.3, 0.45), chance)
    loads = [int(1.5 * slots * max(1, channels // (1 + len(others)))) for others in graph]
    periods = [4, 8, 16, 20, 2 * slots]
    flows, stations = _two_flows_a_station(
        graph, slots, loads, periods, [1], chance, lambda: chance.randint(1, 100)
    )
    stations = [
        replace(one, channel=chance.randint(1, channels)) if chance.random() < 0.2 else one
        for one in stations
    ]
    return plant(graph, slots, channels, flows, stations, synchronised=False)


def planted_grid(chance, shared_queues=False):
    """40 cells with mixed `radios`, filled by drawing flows into a hidden schedule."""
    graph = [tuple(n for n in others if n < 40) for others in layouts.hexagonal(6, 7)[:40]]
    slots, reserved = (100, [98, 99]) if shared_queues else (80, [])
    radios = [chance.choice([1, 1, 2, 3]) for _ in graph]
    taken = [{(channel, slot) for channel in range(3) for slot in reserved} for _ in graph]
    channels_of, tuned, queues, flows, stations = [set() for _ in graph], [], set(), [], []

    def hold(cell, channel, gap):
        """Takes free slots no further than `gap` apart, if there are any."""
        free = [slot for slot in range(slots) if (channel, slot) not in taken[cell]]
        for start in chance.sample(free, min(4, len(free))):
            ahead, held = sorted((slot - start) % slots for slot in free), [0]
            while (
                held[-1] + gap < slots
                and (step := max(a for a in ahead if a <= held[-1] + gap)) > held[-1]
            ):
                held.append(step)
            if held[-1] + gap >= slots:
                for other in (cell, *graph[cell]):
                    taken[other].update((channel, (start + n) % slots) for n in held)
                return True
        return False

    for _ in range(chance.randint(1000, 1800)):
        cell = chance.randrange(40)
        may_open = len(channels_of[cell]) < radios[cell]
        channel = chance.choice(range(3) if may_open else sorted(channels_of[cell]))
        if not channels_of[cell]:
            channel = min(range(3), key=lambda n: sum(n in channels_of[c] for c in graph[cell]))
        if shared_queues and channel not in channels_of[cell] and not hold(cell, channel, slots):
            continue
        known = [n for n, place in enumerate(tuned) if place == (cell, channel)]
        sender = chance.choice(known) if known and chance.random() < 0.5 else len(tuned)
        direction = chance.choice(DIRECTIONS)
        if shared_queues and ((sender, direction) in queues or sender == len(tuned)):
            sender, direction = len(tuned), "uplink"
        period = Fraction(1000 * chance.choice(PERIODS_IN_MS), 512 if shared_queues else 500)
        if hold(cell, channel, int(period) - 1):
            if sender == len(tuned):
                tuned.append((cell, channel))
                stations.append(station(cell))
            channels_of[cell].add(channel)
            queues.add((sender, direction))
            more = {"station": sender, "direction": direction, "deadline": int(period)}
            flows.append(flow(cell, period, **more))
    rules = {"rules": QUEUES_AND_UPKEEP} if shared_queues else {}
    return plant(graph, slots, 3, flows, stations, radios=radios, reserved=reserved, **rules)


def small(chance):
    """Up to 10 cells and 50 flows, with every rule at once."""
    graph = layouts.any_small(chance, 10)
    slots, channels = chance.choice([10, 15, 20, 25, 40, 50, 100]), chance.randint(1, 4)
    queues, required = chance.random() < 0.25, chance.choice([0, 0.15, 0.4, 1])
    stations = [
        station(cell, tuning, chance.randint(1, channels) if pinned else None)
        for cell in range(len(graph))
        for _ in range(chance.randint(queues, 3))
        for tuning in ["fixed" if queues or chance.random() < 0.75 else "hopping"]
        for pinned in [tuning == "fixed" and chance.random() < 0.2]
    ]
    flows = []
    for _ in range(chance.randint(5, min(50, 12 * len(graph)))):
        cell = chance.randrange(len(graph))
        senders = [n for n, one in enumerate(stations) if one.cell == cell] + [None] * (not queues)
        period = chance.choice([3, 4, 5, Fraction(13, 2), 8, 10, 15, 20, 30, 60])
        size = chance.choice([1, 1, 1, 2, 3]) if period >= 8 else 1
        deadline = max(size + 1, int(period * chance.choice([0.5, 1, 1, 1.5, 2])))
        flows.append(
            flow(
                cell,
                period,
                size,
                None if chance.random() < required else chance.randint(1, 100),
                station=chance.choice(senders),
                direction=chance.choice(DIRECTIONS),
                deadline=deadline if chance.random() < 0.8 else None,
            )
        )
    return plant(
        graph,
        slots,
        channels,
        flows,
        stations,
        loads=[chance.choice([0, 0, 0, 3]) for _ in graph],
        radios=[chance.choice([None, 1, 2]) for _ in graph],
        synchronised=chance.random() < 0.85,
        **({"rules": QUEUES_AND_UPKEEP} if queues else {}),
    )
