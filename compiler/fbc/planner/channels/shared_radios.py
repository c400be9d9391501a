"""A base station's radios also serve the routes through its cell: that limit, for packings."""

from collections.abc import Mapping, Sequence

from fbc.planner.instance.instance import Instance
from fbc.planner.instance.radio_limits import RadioLimits


def limits_beside(instance: Instance, cell: int, counts: Sequence[Sequence[int]]) -> RadioLimits:
    """The cell's limits, given every cell's grants on each channel."""
    return RadioLimits(instance, cell, lambda cells: _channels(counts, cells))


def radios_lacking(instance: Instance, counts: Sequence[Sequence[int]]) -> Mapping[int, int]:
    """How many radios each base station lacks that has too few for these grants."""
    return {
        host: lacking
        for host, cells in instance.shared_radios.items()
        if (lacking := len(_channels(counts, cells)) - instance.cells[host].radios) > 0
    }


def _channels(counts: Sequence[Sequence[int]], cells: Sequence[int]) -> set[int]:
    return {channel for cell in cells for channel, count in enumerate(counts[cell]) if count}
