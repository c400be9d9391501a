"""Picks one claim's pairs from those open to it."""

from collections.abc import Sequence
from dataclasses import dataclass

from fbc.planner.bitsets import lowest, members
from fbc.planner.instance.demands import Demand
from fbc.planner.service.deadlines import fewest_among
from fbc.planner.service.delay import worst_delay
from fbc.planner.slots.resource_grid import ResourceGrid
from fbc.planner.slots.spacing import residue_class, spread_slots


@dataclass(frozen=True, slots=True)
class Policy:
    """How to choose where several choices would do."""

    packed: bool = False
    any_lane: bool = False
    """A fixed station may leave its planned lane for one where its grants are more even."""
    favoured: int = 0
    """Pairs that cost the neighbours least."""
    spacings: Sequence[int] = ()
    """Rising; those of the plant's deadlines that divide the superframe."""


def pick(grid: ResourceGrid, claim: Demand, open_pairs: int, taste: Policy) -> list[int] | None:
    """None only if no choice among the open pairs serves the claim."""
    if claim.hopeless or open_pairs.bit_count() < claim.count:
        return None
    depth = 1 if claim.queue.station is not None else min(len(grid.lanes), claim.count)
    if claim.queue.station is None and claim.deadline is not None:
        depth = len(grid.lanes)
    layers = grid.layers(open_pairs, max(depth, 3))
    offered = layers[:depth]
    if sum(layer.bit_count() for layer in offered) < claim.count:
        return None
    if taste.packed and on_time(grid, claim, slots := _first_slots(offered, claim.count)):
        return _on_lanes(grid, slots, open_pairs, 0)
    if pairs := whole_class(grid, claim, open_pairs, taste.spacings):
        return pairs
    favoured = [grid.slots_in(open_pairs & taste.favoured), *reversed(layers[1:3])]
    slots = _even_slots(grid, offered, claim.count, favoured)
    if claim.bucket and claim.deadline is not None and not on_time(grid, claim, slots):
        times = sorted(slot for layer in offered for slot in members(layer))
        slots = fewest_among(claim.bucket, claim.deadline, claim.count, times, grid.slots) or []
    return _on_lanes(grid, slots, open_pairs, taste.favoured) or None


def on_time(grid: ResourceGrid, claim: Demand, pairs: Sequence[int]) -> bool:
    if claim.bucket is None or claim.deadline is None:
        return True
    return worst_delay(claim.bucket, grid.times(pairs), grid.slots) <= claim.deadline


def serves(grid: ResourceGrid, claim: Demand, pairs: Sequence[int]) -> bool:
    return len(pairs) >= claim.count and on_time(grid, claim, pairs)


def class_spacing(grid: ResourceGrid, claim: Demand) -> int | None:
    """The spacing of a claim with a deadline, if even spacing is a residue class."""
    if claim.deadline is None or grid.slots % claim.count:
        return None
    return grid.slots // claim.count


def whole_class(
    grid: ResourceGrid, claim: Demand, open_pairs: int, spacings: Sequence[int]
) -> list[int]:
    """A residue class on one lane; empty if the claim has no such spacing, or none is free."""
    if (spacing := class_spacing(grid, claim)) is None:
        return []
    lanes = grid.by_lane(open_pairs)
    if (found := residue_class(lanes, spacing, grid.slots, spacings)) is None:
        return []
    lane, phase = found
    return list(range(lane * grid.slots + phase, (lane + 1) * grid.slots, spacing))


def _first_slots(layers: Sequence[int], count: int) -> list[int]:
    return sorted(slot for layer in layers for slot in members(lowest(layer, count)))[:count]


def _even_slots(
    grid: ResourceGrid, layers: Sequence[int], count: int, favoured: list[int]
) -> list[int]:
    slots: list[int] = []
    for layer in layers:
        if layer.bit_count() >= (left := count - len(slots)):
            subsets = [subset & layer for subset in favoured]
            return slots + spread_slots(layer, left, grid.slots, subsets)
        slots += members(layer)
    return slots


def _on_lanes(
    grid: ResourceGrid, slots: Sequence[int], open_pairs: int, favoured: int
) -> list[int]:
    """For each slot, its first favoured pair, or else its first open one."""
    size = len(grid.lanes) * grid.slots // 8 + 1
    # As bytes, a bit costs the same to look at however large the superframe is.
    choices = [
        (bits, lane * grid.slots)
        for mask in (open_pairs & favoured, open_pairs & ~favoured)
        for bits in [bytearray(mask.to_bytes(size, "little"))]
        for lane in grid.lanes_in(mask)
    ]
    pairs = []
    for slot in slots:
        for bits, start in choices:
            byte, bit = divmod(start + slot, 8)
            if bits[byte] >> bit & 1:
                bits[byte] ^= 1 << bit
                pairs.append(start + slot)
                break
    return pairs
