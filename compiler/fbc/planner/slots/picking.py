"""Picks one demand's pairs from those open to it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fbc.planner.bitsets import lowest, mask_of, members
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import Demand
from fbc.planner.instance.resource_grid import ResourceGrid
from fbc.planner.slots.spacing import residue_class, spread_slots


@dataclass(frozen=True, slots=True)
class Policy:
    """How to choose where several choices would do."""

    packed: bool = False
    """The first pairs, as in the paper, and not the most evenly spaced."""
    level: bool = False
    """The slots with most pairs left, so that later radios, with one pair a slot, find enough."""
    favoured: int = 0
    """Pairs that cost the neighbours least."""


SPREAD = Policy()


def pick(instance: Instance, demand: Demand, open_pairs: int, policy: Policy) -> list[int] | None:
    """Pairs that serve the demand. None only if no choice among the open pairs does."""
    grid, service = instance.grid, demand.service
    if service.hopeless or open_pairs.bit_count() < service.count:
        return None
    depth = len(grid.channels) if demand.queue.station is None else 1
    depth = depth if service.has_deadline else min(depth, service.count)
    layers = grid.layers(open_pairs, max(depth, 3))
    offered = layers[:depth]
    if sum(layer.bit_count() for layer in offered) < service.count:
        return None
    if policy.packed and service.serves(slots := _first_slots(offered, service.count)):
        return _on_channels(grid, slots, open_pairs, 0)
    if pairs := _whole_classes(instance, demand, open_pairs):
        return pairs
    if policy.level and not service.has_deadline:
        offered = _deepest_first(grid.layers(open_pairs, len(grid.channels)), depth == 1)
    favoured = [grid.slots_in(open_pairs & policy.favoured), *reversed(layers[1:3])]
    slots = _even_slots(grid, offered, service.count, favoured)
    if service.has_deadline and not service.serves(sorted(slots)):
        slots = service.fewest_among(sorted(n for layer in offered for n in members(layer))) or []
    return _on_channels(grid, slots, open_pairs, policy.favoured) or None


def cheapest_pairs(demand: Demand, prices: np.ndarray, channels: Sequence[int]) -> list[int]:
    """Pairs that serve the demand cheaply, given a row of prices for each of these channels."""
    slots, service = prices.shape[1], demand.service
    if demand.queue.station is None or len(channels) == 1:
        return [channels[n // slots] * slots + n % slots for n in service.cheapest(prices)]
    rows = prices.argmin(axis=0)  # One radio can use only one channel in a slot.
    return [channels[rows[n]] * slots + n for n in service.cheapest(prices.min(axis=0)[None])]


def _whole_classes(instance: Instance, demand: Demand, open_pairs: int) -> list[int]:
    """Residue classes, each on one channel; empty unless the demand suits some that are free."""
    grid, pairs = instance.grid, list[int]()
    spacing, classes = demand.service.residue_classes or (0, 0)
    for _ in range(classes):
        found = residue_class(grid.by_channel(open_pairs), spacing, grid.slots, instance.spacings)
        if found is None:
            return []
        channel, phase = found
        pairs += range(channel * grid.slots + phase, (channel + 1) * grid.slots, spacing)
        taken = mask_of(pairs)
        open_pairs &= ~(
            taken if demand.queue.station is None else grid.across(grid.slots_in(taken))
        )
    return pairs if pairs and demand.service.serves(grid.times(pairs)) else []


def _deepest_first(layers: list[int], once_a_slot: bool) -> list[int]:
    if once_a_slot:
        layers = [layer & ~deeper for layer, deeper in pairwise([*layers, 0])]
    return layers[::-1]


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


def _on_channels(
    grid: ResourceGrid, slots: Sequence[int], open_pairs: int, favoured: int
) -> list[int]:
    """For each slot, its first favoured pair, or else its first open one."""
    size = len(grid.channels) * grid.slots // 8 + 1
    # As bytes, a bit costs the same to look at however large the superframe is.
    choices = [
        (bits, channel * grid.slots)
        for mask in (open_pairs & favoured, open_pairs & ~favoured)
        if mask
        for bits in [bytearray(mask.to_bytes(size, "little"))]
        for channel in grid.channels_in(mask)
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
