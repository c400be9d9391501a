"""The paper's claims C1 and C2, for given loads and the cells in the order listed."""

from bisect import bisect_left
from collections.abc import Sequence

from fbc.model.plant import Plant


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


def _lowest_bits(bits: int, count: int) -> int:
    """Keeps the lowest `count` of the set bits."""

    def below(width: int) -> int:
        return bits & ((1 << width) - 1)

    widths = range(bits.bit_length() + 1)
    return below(bisect_left(widths, count, key=lambda width: below(width).bit_count()))
