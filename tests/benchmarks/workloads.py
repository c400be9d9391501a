"""Seeded traffic for any layout."""

import random

from fbc.planner.instance.lowering import rate_grants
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
            if rate_grants(drawn, slots) <= room:
                room -= rate_grants(drawn, slots)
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
