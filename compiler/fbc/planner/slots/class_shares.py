"""Shares made of whole residue classes, as a buddy allocator would hand them out."""

from collections.abc import Sequence
from dataclasses import replace

from fbc.planner.bitsets import lowest, mask_of, union
from fbc.planner.instance.instance import Instance
from fbc.planner.slots.spacing import residue_class
from fbc.planner.slots.sweep import Allocation


def in_whole_classes(instance: Instance, allocations: Sequence[Allocation]) -> list[Allocation]:
    """The allocations with shares of the largest classes that their loads can fill.

    Where periods divide each other, such a share carries any timed flows of that load. So it is
    as good to the later cell that inherits it, whatever the periods of the one that had it first.
    """
    grid, shares = instance.grid, [0] * len(allocations)
    for cell in instance.topology.order:
        left = instance.load(cell, allocations[cell].flows)
        free = grid.usable & ~union(shares[other] for other in instance.graph[cell])
        for spacing in instance.spacings:
            while left >= grid.slots // spacing and (
                found := residue_class(
                    grid.by_channel(free & ~shares[cell]), spacing, grid.slots, instance.spacings
                )
            ):
                channel, phase = found
                shares[cell] |= mask_of(range(phase, grid.slots, spacing)) << channel * grid.slots
                left -= grid.slots // spacing
        shares[cell] |= lowest(free & ~shares[cell], left)
    return [replace(one, share=share) for one, share in zip(allocations, shares, strict=True)]
