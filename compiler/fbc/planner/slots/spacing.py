"""Chooses slots, as evenly spaced as the free ones allow. Sets of slots are bit masks."""

from collections.abc import Iterable, Sequence

from fbc.planner.bitsets import first_n, smallest
from fbc.planner.service.delay import even_slots


def spread_slots(free: int, count: int, slots: int, favoured: Iterable[int] = ()) -> list[int]:
    """`count` of the free slots, at the phase where none strays far from even spacing.

    Perfect spacing is looked for in each of the `favoured` subsets first.
    """
    ideal = even_slots(count, slots)
    for subset in (*favoured, free):
        if phases := _phases(subset, ideal, slots):
            phase = smallest(phases)
            return [(phase + offset) % slots for offset in ideal]
    phase = _closest_phase(free, ideal, slots)
    chosen = []
    for offset in ideal:
        target = (phase + offset) % slots
        later = free >> target
        chosen.append(target + smallest(later) if later else smallest(free))
        free ^= 1 << chosen[-1]
    return chosen


def residue_class(
    channels: Sequence[int], spacing: int, slots: int, spacings: Sequence[int]
) -> tuple[int, int] | None:
    """The channel and phase of a wholly free class, cut from the smallest free class there is.

    As in a buddy allocator, that leaves whole classes for flows with tighter `spacings`.
    """
    ideal = range(0, slots, spacing)
    fitting = [_phases(free, ideal, slots) for free in channels]
    if not any(fitting):
        return None
    for tighter in reversed(spacings):
        if tighter < spacing and spacing % tighter == 0:
            for channel, phases in enumerate(fitting):
                if phases and (
                    split := phases & ~_phases(channels[channel], range(0, slots, tighter), slots)
                ):
                    return channel, smallest(split)
    return next((channel, smallest(phases)) for channel, phases in enumerate(fitting) if phases)


def _phases(free: int, ideal: Iterable[int], slots: int) -> int:
    """The phases at which every one of the ideal slots is free."""
    phases, twice = free, free | free << slots
    for offset in ideal:
        phases &= twice >> offset
        if not phases:
            break
    return phases


def _closest_phase(free: int, ideal: Sequence[int], slots: int) -> int:
    """A phase with the least w such that a free slot follows within w of each ideal one."""
    every_slot = first_n(slots)

    def widened(mask: int, by: int) -> int:
        return mask | (mask | mask << slots) >> by & every_slot

    too_narrow, width = free, 1
    while not (phases := _phases(wider := widened(too_narrow, width), ideal, slots)):
        too_narrow, width = wider, width * 2
    while width := width // 2:
        if closer := _phases(wider := widened(too_narrow, width), ideal, slots):
            phases = closer
        else:
            too_narrow = wider
    return smallest(phases)
