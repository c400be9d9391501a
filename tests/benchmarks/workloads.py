"""Seeded traffic for any layout."""

import random
from dataclasses import replace
from itertools import product

from tests import layouts
from tests.plants import flow, plant, station


def oversubscribed(graph, flows_per_cell, chance, slots=100, tuning=None, heaviest=4):
    """Optional flows on three channels, more than fit. With `tuning`, three flows a station."""
    flows, stations = [], []
    for cell in range(len(graph)):
        for number in range(flows_per_cell):
            if tuning and number % 3 == 0:
                stations.append(station(cell, tuning))
            period, size = chance.randint(20, 200), chance.randint(1, heaviest)
            sender = len(stations) - 1 if tuning else None
            flows.append(flow(cell, period, size, chance.randint(1, 100), station=sender))
    return plant(graph, slots, 3, flows, stations)


def filled(graph, slots, load, draw, tuning=None):
    """Required flows on three channels, of `load` grants in every cell.

    `draw(cell, room)` gives a flow, and is asked again if that needs more than the room left.
    """
    flows, stations = [], []
    for cell in range(len(graph)):
        room = load
        while room:
            drawn = draw(cell, room)
            if drawn.least_grants(slots) <= room:
                room -= drawn.least_grants(slots)
                if tuning:
                    stations.append(station(cell, tuning))
                    more = {"station": len(stations) - 1, "deadline": drawn.deadline}
                    drawn = flow(cell, drawn.period, drawn.size, **more)
                flows.append(drawn)
    return plant(graph, slots, 3, flows, stations)


def any_period(slots, chance, shortest=5):
    return lambda cell, _: flow(cell, chance.randint(shortest, slots), chance.choice([1, 1, 2]))


def large_plant(hops=2, cells=200, slots=100):
    return oversubscribed(layouts.chain(cells, hops), 50, random.Random(0), slots)


def rt_wifi_spec(stations=25, cells=200):
    """A chain with a common clock, and 50 required flows a cell that are due within a period."""
    chance = random.Random(0)
    lines = ["platform: rt-wifi", "superframe: {slots: 100, slot_time: 512us}"]
    lines += ["channels: [36, 40, 44]", "interference: {hops: 1, synchronised: true}", "cells:"]
    lines += [f"  - name: c{cell}" for cell in range(cells)] + ["stations:"]
    for cell, number in product(range(cells), range(stations)):
        mac = (2 << 40 | cell << 8 | number).to_bytes(6).hex(":")
        lines.append(f'  - {{name: s{cell}-{number}, cell: c{cell}, mac: "{mac}"}}')
    lines.append("flows:")
    for cell, number in product(range(cells), range(50)):
        period, direction = chance.choice([20, 40, 50, 100]), ("uplink", "downlink")[number % 2]
        lines.append(
            f"  - {{name: f{cell}-{number}, station: s{cell}-{number // 2 % stations}, "
            f"direction: {direction}, period: {period}ms, deadline: {period}ms}}"
        )
    return "\n".join(lines) + "\n"


def stretch(graph, chance, longest=9):
    """Two or more cells that hang together."""
    route = [chance.randrange(len(graph))]
    for _ in range(chance.randint(1, longest - 1)):
        if onward := [cell for cell in graph[route[-1]] if cell not in route]:
            route.append(chance.choice(onward))
    return tuple(sorted(route))


def with_fleet(graph, vehicles, chance, tuning="hopping", flows_per_cell=21, required=False):
    """`oversubscribed`, and then vehicles with three flows each, on stretches of up to 9 cells."""
    still = oversubscribed(graph, flows_per_cell, chance, tuning=tuning)
    flows, stations = list(still.flows), list(still.stations)
    for _ in range(vehicles):
        route = stretch(graph, chance)
        stations.append(replace(station(route[0], tuning), cells=route))
        for _ in range(3):
            terms = chance.randint(20, 200), chance.randint(1, 4), chance.randint(1, 100)
            flows.append(flow(route[0], *terms, station=len(stations) - 1, cells=route))
    if required:
        flows = [replace(one, reward=None) for one in flows]
    return plant(graph, 100, 3, flows, stations)
