"""The paper's claims C1 and C2, for given loads and the cells in the order listed."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from operator import or_

from fbc.model.plant import Cell, Plant
from fbc.verify.grant_index import GrantIndex


def with_routes_as_cells(index: GrantIndex) -> tuple[Plant, list[int]]:
    """Returns the cells and the loads that the claims are about.

    Each distinct route is one more cell, listed just after its first, and has the grants of all
    its stations. Two cells hear each other if they have a real cell in common, or neighbours.
    """
    plant, loads = index.plant, index.area_loads()
    if len(loads) == len(plant.cells):
        return plant, list(loads.values())

    areas = sorted(loads, key=min)  # Stable, so a cell comes before its routes.
    covering = [0] * len(plant.cells)
    for number, area in enumerate(areas):
        for cell in area:
            covering[cell] |= 1 << number
    cells = []
    for number, area in enumerate(areas):
        earshot = area.union(*(plant.cells[cell].neighbours for cell in area))
        heard = reduce(or_, (covering[cell] for cell in earshot)) & ~(1 << number)
        cells.append(Cell("", "", tuple(_set_bits(heard))))
    spelt_out = replace(plant, cells=tuple(cells), stations=(), flows=())
    return spelt_out, [loads[area] for area in areas]


def holds_c1(plant: Plant, loads: Sequence[int]) -> bool:
    """Whether each cell's load fits beside those of the neighbours listed before it."""
    capacity = plant.superframe.capacity
    return all(
        loads[number] + sum(loads[other] for other in cell.neighbours if other < number) <= capacity
        for number, cell in enumerate(plant.cells)
    )


def holds_c2(plant: Plant, loads: Sequence[int]) -> bool:
    """Whether each cell in turn can take the first pairs that its earlier neighbours left."""
    everything = (1 << plant.superframe.capacity) - 1
    taken: list[int] = []
    for number, cell in enumerate(plant.cells):
        free = everything
        for other in cell.neighbours:
            if other < number:
                free &= ~taken[other]
        if free.bit_count() < loads[number]:
            return False
        taken.append(_lowest_bits(free, loads[number]))
    return True


def _set_bits(bits: int) -> Iterator[int]:
    """Yields the places of the set bits, the lowest first."""
    while bits:
        yield (bits & -bits).bit_length() - 1
        bits &= bits - 1


def _lowest_bits(bits: int, count: int) -> int:
    """Keeps the lowest `count` of the set bits."""

    def below(width: int) -> int:
        return bits & ((1 << width) - 1)

    widths = range(bits.bit_length() + 1)
    return below(bisect_left(widths, count, key=lambda width: below(width).bit_count()))
