"""The superframe as bits. A lane is a channel's place in the list; pair = lane * T + slot."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property

from fbc.model.plant import Superframe
from fbc.planner.bitsets import first_n, mask_of, members, union

_FEW_LANES = 8
_GOLDEN_RATIO = 0.6180339887


class ResourceGrid:
    def __init__(self, superframe: Superframe) -> None:
        self.slots = superframe.slots
        self.lanes = range(len(superframe.channels))
        self.lane_of_channel = {channel: lane for lane, channel in enumerate(superframe.channels)}
        self.every_slot = first_n(self.slots)
        self.usable_slots = self.every_slot & ~mask_of(superframe.reserved)
        self.usable = self.across(self.usable_slots)

    def across(self, slots: int) -> int:
        """These slots on every lane."""
        width = 1
        while width < len(self.lanes):
            slots |= slots << width * self.slots
            width *= 2
        return slots & first_n(len(self.lanes) * self.slots)

    def whole(self, lanes: Iterable[int]) -> int:
        """Every usable pair of these lanes."""
        return sum(self.usable_slots << lane * self.slots for lane in lanes)

    def by_lane(self, pairs: int, lanes: int | None = None) -> list[int]:
        """The slots that the pairs have on each lane."""
        lanes = lanes or len(self.lanes)
        if lanes <= _FEW_LANES:
            return [pairs >> lane * self.slots & self.every_slot for lane in range(lanes)]
        half = lanes // 2  # Halving saves shifting the whole mask once for every lane.
        lower, upper = pairs & first_n(half * self.slots), pairs >> half * self.slots
        return self.by_lane(lower, half) + self.by_lane(upper, lanes - half)

    def slots_in(self, pairs: int) -> int:
        return union(self.by_lane(pairs))

    def lanes_in(self, pairs: int) -> list[int]:
        return [lane for lane, slots in enumerate(self.by_lane(pairs)) if slots]

    def rooms(self, pairs: int) -> list[int]:
        """How many of the pairs lie on each lane."""
        return [slots.bit_count() for slots in self.by_lane(pairs)]

    def layers(self, pairs: int, depth: int) -> list[int]:
        """The slots that have at least 1, at least 2, ... at least `depth` of the pairs."""
        layers = [0] * depth
        for carry in self.by_lane(pairs):
            for level, layer in enumerate(layers):
                layers[level], carry = layer | carry, layer & carry
                if not carry:
                    break
        return [layer for layer in layers if layer]

    def times(self, pairs: Iterable[int]) -> list[int]:
        return sorted([pair % self.slots for pair in pairs])

    def scattered(self, territory: int) -> int:
        """Lays out a territory so that any run of its numbers is spread over the superframe.

        Numbers go lane by lane, and step through the usable slots by about 0.618 of them.
        """
        stride = self._stride
        lanes_and_steps = (divmod(number, len(stride)) for number in members(territory))
        return mask_of(lane * self.slots + stride[step] for lane, step in lanes_and_steps)

    @cached_property
    def _stride(self) -> Sequence[int]:
        usable = members(self.usable_slots)
        count = len(usable)
        steps = sorted(range(1, count + 1), key=lambda step: abs(step - _GOLDEN_RATIO * count))
        step = next((step for step in steps if math.gcd(step, count) == 1), 1)
        return [usable[index * step % count] for index in range(count)]
