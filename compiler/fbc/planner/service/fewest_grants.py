"""The fewest grants that meet a deadline, among all slots or among those on offer."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence

from fbc.model.plant import Superframe
from fbc.planner.service.delay import Bucket, even_slots, worst_delay

_MOST_PHASES_RULED_OUT = 200_000
"""Beyond this, the exact search is quicker than the shortcut."""


def fewest_in_superframe(
    bucket: Bucket, deadline: int, least: int, radios: int, frame: Superframe
) -> int | None:
    """The fewest grants, from `least` up, that meet the deadline in an empty superframe."""
    even = fewest_even(bucket, deadline, least, radios * frame.usable_slots, frame.slots)
    if even is None or _dodges_reserved(even_slots(even, frame.slots), frame):
        return even
    chosen = fewest_among(bucket, deadline, even, every_slot(frame, radios), frame.slots)
    return None if chosen is None else len(chosen)


def every_slot(frame: Superframe, radios: int) -> list[int]:
    """Each slot that is not reserved, once for each radio."""
    return sorted([*set(range(frame.slots)).difference(frame.reserved)] * radios)


def _dodges_reserved(pattern: Sequence[int], frame: Superframe) -> bool:
    """Whether, at some phase, none of the pattern's slots is reserved."""
    if len(pattern) * len(frame.reserved) > _MOST_PHASES_RULED_OUT:
        return False
    ruled_out = {(slot - offset) % frame.slots for slot in frame.reserved for offset in pattern}
    return len(ruled_out) < frame.slots


def fewest_even(bucket: Bucket, deadline: int, least: int, most: int, slots: int) -> int | None:
    """The least count from `least` to `most` whose even spacing meets the deadline."""
    if deadline < 2:
        return None
    return _least_that(
        lambda count: worst_delay(bucket, even_slots(count, slots), slots) <= deadline,
        max(least, -(-bucket.burst * slots // (deadline - 1))),
        most,
    )


def fewest_among(
    bucket: Bucket, deadline: int, least: int, offered: Sequence[int], slots: int
) -> list[int] | None:
    """A smallest subset of `offered`, of `least` or more, that meets the deadline. Exact."""
    if len(offered) < least or worst_delay(bucket, offered, slots) > deadline:
        return None
    found = {len(offered): list(offered)}

    def suffices(count: int) -> bool:
        if count not in found and (chosen := _latest(bucket, deadline, count, offered, slots)):
            found[count] = chosen
        return count in found

    _least_that(suffices, least, len(offered))
    return found[min(found)]


def _least_that(holds: Callable[[int], bool], low: int, high: int) -> int | None:
    """The least number from `low` to `high` that holds. Nearly always that is `low`."""
    if low <= high and holds(low):
        return low
    least = bisect_left(range(high + 1), True, lo=low + 1, key=holds)
    return least if least <= high else None


def _latest(
    bucket: Bucket, deadline: int, count: int, offered: Sequence[int], slots: int
) -> list[int] | None:
    """`count` of the offered slots that meet the deadline, each as late as it can be.

    Every constraint caps one grant by another, so lowering each to its cap until nothing moves
    finds a solution if there is one. A place numbers the offers, on through later superframes.
    """
    burst, scale, spacing = bucket
    size = len(offered)
    places = [size - 1, *range(2 * size - count, 2 * size - 1)]

    def time(grant: int) -> int:
        lap, index = divmod(grant, count)
        further, place = divmod(places[index], size)
        return offered[place] + (lap + further) * slots

    # Some solution, if any, has its first grant within one deadline of the last offer.
    while places[0] >= 0 and offered[-1] - offered[places[0]] < deadline:
        before = list(places)
        released = time(1 - burst) * scale
        for grant in range(1, 2 * count + 1):
            released = min(released + spacing, time(grant - burst) * scale)
            lap, index = divmod(grant, count)
            laps, slot = divmod(released // scale + deadline - 1 - lap * slots, slots)
            places[index] = min(places[index], laps * size + bisect_right(offered, slot) - 1)
        following = places[0] + size
        for index in reversed(range(count)):
            following = places[index] = min(places[index], following - 1)
        if places == before:
            return sorted(offered[place % size] for place in places)
    return None
