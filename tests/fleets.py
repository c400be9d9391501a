"""Plants with vehicles, and schedules for them that owe nothing to the planner."""

import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product

from fbc.model.plant import Cell, Flow, Plant, Station, Superframe
from fbc.model.schedule import Crowding
from tests.verify.samples import schedule_for

ROAD = Plant(
    Superframe(8, (1, 6, 11)),
    cells=(
        Cell("a", "a", (1,), load=1),
        Cell("b", "b", (0, 2)),
        Cell("c", "c", (1, 3), radios=2),
        Cell("d", "d", (2, 4)),
        Cell("e", "e", (3,)),
    ),
    stations=(
        Station("truck", "truck", 1, mac="02:00:00:00:00:01", cells=(1, 2)),
        Station("cart", "cart", 2, "hopping", cells=(2, 4)),
        Station("pump", "pump", 3),
    ),
    flows=(
        Flow("pose", 1, Fraction(4), station=0, deadline=5, cells=(1, 2)),
        Flow("drive", 1, Fraction(8), station=0, direction="downlink", cells=(1, 2)),
        Flow("video", 2, Fraction(4), station=1, reward=5000, cells=(2, 4)),
        Flow("level", 3, Fraction(8), station=2, direction="downlink"),
    ),
)
"""Five cells in a row. The truck drives between two of them, and the cart's route has a gap."""

ROAD_PAIRS = {
    "a": [(7, 1)],
    "pose": [(0, 1), (4, 1)],
    "drive": [(1, 1)],
    "video": [(2, 1), (6, 6)],
    "level": [(3, 11)],
}


def road(plant=ROAD, **pairs):
    """The road's schedule, with other pairs for the flows that are named."""
    schedule = schedule_with(plant, ROAD_PAIRS | pairs)
    crowding = Crowding(len(schedule.cells[2].grants), ("c", "d"), 6, ("truck", "cart"))
    cells = [
        replace(each, crowding=crowding) if each.name == "c" else each for each in schedule.cells
    ]
    return replace(schedule, cells=tuple(cells))


def schedule_with(plant, pairs):
    """A schedule from the pairs of each flow and of each cell's own load, by name."""
    tables = {
        cell.name: [(*pair, None) for pair in pairs.get(cell.name, ())] for cell in plant.cells
    }
    for flow in plant.flows:
        for cell in flow.cells or (flow.cell,):
            tables[plant.cells[cell].name] += [
                (*pair, flow.name) for pair in pairs.get(flow.name, ())
            ]
    return schedule_for(plant, tables)


def rerouted(plant, name, route):
    """The plant with a station, and its flows, in other cells. One cell is no route."""
    number = [station.name for station in plant.stations].index(name)
    place = {"cell": min(route), "cells": tuple(sorted(route)) if len(route) > 1 else ()}
    return replace(
        plant,
        stations=tuple(replace(s, **place) if s.name == name else s for s in plant.stations),
        flows=tuple(replace(f, **place) if f.station == number else f for f in plant.flows),
    )


def random_fleet(random, graph, vehicles, slots=12, channels=3, everywhere=0.15):
    """A plant with a station in each cell and some vehicles, on routes that need not be connected.

    Each station has one optional flow, which needs one grant or two.
    """
    count = len(graph)
    routes = [[cell] for cell in range(count)]
    for _ in range(vehicles):
        start = random.randrange(count - 1)
        stretch = range(start, min(count, start + random.randint(2, 9)))
        some = random.choice([stretch, random.sample(range(count), 2)])
        routes.append(sorted(range(count) if random.random() < everywhere else some))
    random.shuffle(routes)
    stations, flows = [], []
    for n, route in enumerate(routes):
        place = {"cell": route[0], "cells": tuple(route) if route[1:] else ()}
        period = Fraction(slots, random.randint(1, 2))
        direction = random.choice(["uplink", "downlink"])
        stations.append(Station(f"s{n}", f"s{n}", tuning="hopping", **place))
        flows.append(
            Flow(f"f{n}", period=period, station=n, direction=direction, reward=1000, **place)
        )
    cells = tuple(Cell(f"c{n}", f"c{n}", tuple(others)) for n, others in enumerate(graph))
    frame = Superframe(slots, tuple(range(1, channels + 1)))
    return Plant(frame, cells, tuple(stations), tuple(flows))


def random_pairs(random, plant):
    """Gives each flow of a `random_fleet` pairs that nobody in earshot has, if there are enough."""
    frame, pairs = plant.superframe, {}
    everything = list(product(range(frame.slots), frame.channels))
    taken = [set() for _ in plant.cells]
    for flow in plant.flows:
        route = flow.cells or (flow.cell,)
        heard = set().union(*(taken[cell] for cell in earshot(plant, route)))
        free = dict(
            pair for pair in random.sample(everything, len(everything)) if pair not in heard
        )
        if len(free) >= (needed := int(frame.slots / flow.period)):
            pairs[flow.name] = list(free.items())[:needed]
            for cell in route:
                taken[cell].update(pairs[flow.name])
    return pairs


def earshot(plant, route):
    return {*route, *(other for cell in route for other in plant.cells[cell].neighbours)}


def devices_changed(old, new):
    """The names of the cells, and of the stations, whose grants differ."""

    def by_station(schedule):
        grants = {grant for cell in schedule.cells for grant in cell.grants}
        return {s.name: {g for g in grants if g.station == s.name} for s in schedule.stations}

    cells = {a.name for a, b in zip(old.cells, new.cells, strict=True) if a.grants != b.grants}
    before = by_station(old)
    return cells, {name for name, grants in by_station(new).items() if before.get(name) != grants}


def has_room(running, plant):
    """Whether one channel is free enough, all along its route, for the plant's last station."""
    vehicle, frame = plant.stations[-1], plant.superframe
    flows = [flow for flow in plant.flows if flow.station == len(plant.stations) - 1]
    around = (
        grant for cell in earshot(plant, vehicle.cells) for grant in running.cells[cell].grants
    )
    held = Counter(channel for _, channel in {g[:2] for g in around if g.station != vehicle.name})
    needed = sum(math.ceil(flow.size * frame.slots / flow.period) for flow in flows)
    return any(held[channel] + needed <= frame.slots for channel in frame.channels)
