"""Where the vehicles are, slot by slot, in the superframes that the simulator drives through."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from random import Random
from typing import NamedTuple

from fbc.model.plant import Plant

_MOST_HANDOVERS = 3
"""Of one vehicle in one superframe."""


class Stay(NamedTuple):
    """A run of one superframe's slots that a vehicle spends in one cell."""

    vehicle: int
    cell: int
    slots: range


def random_drives(plant: Plant, vehicles: Sequence[int], random: Random) -> Iterator[list[Stay]]:
    """Yields superframes without end, in which each vehicle changes cell between random slots.

    It may go to any other cell of its route, since a route need not be connected.
    """
    length = plant.superframe.slots
    stops = {vehicle: random.randrange(len(plant.stations[vehicle].cells)) for vehicle in vehicles}
    while True:
        stays = []
        for vehicle in vehicles:
            route = plant.stations[vehicle].cells
            count = min(length, random.randint(0, _MOST_HANDOVERS))
            handovers = sorted(random.sample(range(length), count))
            for number, (start, end) in enumerate(pairwise([0, *handovers, length])):
                if number:
                    stops[vehicle] = (stops[vehicle] + random.randrange(1, len(route))) % len(route)
                stays.append(Stay(vehicle, route[stops[vehicle]], range(start, end)))
        yield stays


def gatherings(plant: Plant, vehicles: Sequence[int]) -> Iterator[list[Stay]]:
    """Yields a superframe for each cell on any route, with all the vehicles there that may be.

    Those that can only reach a neighbour wait there. So any two that can ever meet, do.
    """
    whole = range(plant.superframe.slots)
    visitors = defaultdict(list)
    for vehicle in vehicles:
        for cell in plant.stations[vehicle].cells:
            visitors[cell].append(vehicle)
    for centre in sorted(visitors):
        places: dict[int, int] = {}
        for cell in (*plant.cells[centre].neighbours, centre):
            places.update(dict.fromkeys(visitors.get(cell, ()), cell))
        yield [Stay(vehicle, cell, whole) for vehicle, cell in places.items()]
