"""The superframe as bits: pair = channel * T + slot. Sets of pairs and of slots are bit masks."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property

from fbc.model.plant import Superframe
from fbc.planner.bitsets import first_n, mask_of, members, union

_FEW_CHANNELS = 8
"""Beyond so many, halving a mask beats shifting all of it once for every channel."""
_GOLDEN_RATIO = 0.6180339887


class ResourceGrid:
    """Converts between pairs, slots and channels."""

    def __init__(self, frame: Superframe) -> None:
        self.slots = frame.slots
        self.channels = range(len(frame.channels))
        self.every_slot = first_n(self.slots)
        self.usable_slots = self.every_slot & ~mask_of(frame.reserved)
        self.usable = self.across(self.usable_slots)

    def across(self, slots: int) -> int:
        """The pairs of these slots on every channel."""
        width = 1
        while width < len(self.channels):
            slots |= slots << width * self.slots
            width *= 2
        return slots & first_n(len(self.channels) * self.slots)

    def whole(self, channels: Iterable[int]) -> int:
        """Every usable pair of these channels."""
        return sum(self.usable_slots << channel * self.slots for channel in channels)

    def by_channel(self, pairs: int, count: int | None = None) -> list[int]:
        """The slots that the pairs have on each channel."""
        count = count or len(self.channels)
        if count <= _FEW_CHANNELS:
            return [pairs >> channel * self.slots & self.every_slot for channel in range(count)]
        half = count // 2
        lower, upper = pairs & first_n(half * self.slots), pairs >> half * self.slots
        return self.by_channel(lower, half) + self.by_channel(upper, count - half)

    def slots_in(self, pairs: int) -> int:
        """The slots in which any of the pairs lies."""
        return union(self.by_channel(pairs))

    def channels_in(self, pairs: int) -> list[int]:
        """The channels on which any of the pairs lies."""
        return [channel for channel, slots in enumerate(self.by_channel(pairs)) if slots]

    def counts(self, pairs: int) -> list[int]:
        """How many of the pairs lie on each channel."""
        return [slots.bit_count() for slots in self.by_channel(pairs)]

    def layers(self, pairs: int, depth: int) -> list[int]:
        """The slots that have at least 1, at least 2, ... at least `depth` of the pairs."""
        layers = [0] * depth
        for carry in self.by_channel(pairs):
            for level, layer in enumerate(layers):
                layers[level], carry = layer | carry, layer & carry
                if not carry:
                    break
        return [layer for layer in layers if layer]

    def times(self, pairs: Iterable[int]) -> list[int]:
        """The slot of each listed pair, sorted: what a `Service` is asked about."""
        return sorted([pair % self.slots for pair in pairs])

    def pairs_of(self, colours: int, first_channel: int = 0) -> int:
        """The pairs that colours stand for, so that any run of colours is spread out in time.

        Colours go channel by channel, and step through the usable slots by about 0.618 of them.
        """
        stride = self._stride
        places = (divmod(colour, len(stride)) for colour in members(colours))
        return mask_of((first_channel + n) * self.slots + stride[step] for n, step in places)

    def colours_of(self, pairs: int) -> int:
        """The inverse of `pairs_of`."""
        steps = self._step_of_slot
        places = (divmod(pair, self.slots) for pair in members(pairs))
        return mask_of(channel * len(steps) + steps[slot] for channel, slot in places)

    @cached_property
    def _stride(self) -> Sequence[int]:
        usable = members(self.usable_slots)
        count = len(usable)
        steps = sorted(range(1, count + 1), key=lambda step: abs(step - _GOLDEN_RATIO * count))
        step = next((step for step in steps if math.gcd(step, count) == 1), 1)
        return [usable[index * step % count] for index in range(count)]

    @cached_property
    def _step_of_slot(self) -> dict[int, int]:
        return {slot: step for step, slot in enumerate(self._stride)}
