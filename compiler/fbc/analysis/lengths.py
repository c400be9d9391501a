"""The other lengths of superframe that are worth trying for a plant, and what each wastes."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from math import ceil, sqrt
from typing import NamedTuple

from fbc.model.loops import loops_of
from fbc.model.plant import MOST_SLOTS, MOST_TABLE_ENTRIES, Plant, Superframe
from fbc.platforms import PLATFORMS

_SHORTEST_WORTH_TRYING = 2
_FURTHEST_LENGTH = 400
_MOST_PERIODS = 200


class _Rate(NamedTuple):
    """So many tries in so many slots."""

    tries: int
    slots: int
    timed: bool

    def grants(self, length: int) -> int:
        period = min(self.slots, length) if self.timed else self.slots
        return -(-self.tries * length // period)


def frames_near(plant: Plant, factors: Iterable[float]) -> list[Superframe]:
    """Today's length, and near each of these multiples of it, the one that wastes least."""
    today, can_run = plant.superframe.slots, timing_check(plant)
    rates = Counter(dict(_rates(plant).most_common(_MOST_PERIODS)))
    chosen = {today: plant.superframe}
    for centre in (today * factor for factor in factors):
        if frames := list(allowed_frames(plant, filter(can_run, _lengths_around(centre, plant)))):
            best = min(
                frames, key=lambda f: (round(_waste(rates, f.slots), 2), abs(f.slots - centre))
            )
            doubts = PLATFORMS[plant.platform].check_plant(replace(plant, superframe=best))
            if all(found.severity != "error" for found in doubts):
                chosen.setdefault(best.slots, best)
    return [chosen[slots] for slots in sorted(chosen)]


def waste(plant: Plant) -> float:
    """The share of all flows' grants that rounding up adds."""
    return _waste(_rates(plant), plant.superframe.slots)


def _rates(plant: Plant) -> Counter[_Rate]:
    return Counter(
        _Rate(flow.tries * flow.period.denominator, flow.period.numerator, flow.timed)
        for flow in plant.flows
    )


def _waste(rates: Counter[_Rate], slots: int) -> float:
    granted = sum(count * rate.grants(slots) for rate, count in rates.items())
    needed = sum(count * rate.tries * slots / rate.slots for rate, count in rates.items())
    return max(0, 1 - needed / granted) if granted else 0


def _lengths_around(centre: float, plant: Plant) -> range:
    """Few lengths suit timed flows, so with those it reaches halfway to the next centre."""
    if any(flow.timed for flow in plant.flows):
        lowest, highest = ceil(centre / sqrt(2)), int(centre * sqrt(2))
    else:
        reach = min(centre / 4, _FURTHEST_LENGTH)
        lowest, highest = round(centre - reach), round(centre + reach)
    entries = len(plant.cells) * len(plant.superframe.channels)
    highest = min(highest, MOST_SLOTS, MOST_TABLE_ENTRIES // entries)
    return range(max(_SHORTEST_WORTH_TRYING, lowest), highest + 1)


def timing_check(plant: Plant) -> Callable[[int], bool]:
    """Returns a test of whether the plant's timed flows can run on a superframe's length."""
    # Loops with the same periods pass or fail together, so one of each kind stands for all.
    kinds = {frozenset(flow.period for flow in loop): loop for loop in loops_of(plant.flows)}
    releases = (flow.release_asked for flow in plant.flows)
    latest = max((release for release in releases if isinstance(release, int)), default=0)

    def can_run(slots: int) -> bool:
        return latest < slots and all(
            flow.suits(slots) and flow.cycle(slots) == loop[0].cycle(slots)
            for loop in kinds.values()
            for flow in loop
        )

    return can_run


def allowed_frames(plant: Plant, lengths: Iterable[int]) -> Iterator[Superframe]:
    """Yields a superframe for each of these lengths that the platform can run."""
    frame = plant.superframe
    platform = PLATFORMS[plant.platform]
    platforms_own = platform.reserved_slots(frame.slots, frame.slot_time_ns)
    users = set(frame.reserved).difference(platforms_own)
    if not users and "superframe.reserved" in plant.origin.values:
        users = set(frame.reserved)
    for slots in lengths:
        if platform.allows_slots(slots, frame.slot_time_ns):
            # A reserved slot that falls off the end keeps its distance from the end.
            reserved = {n if n < slots else (n - frame.slots) % slots for n in users}
            reserved.update(platform.reserved_slots(slots, frame.slot_time_ns))
            if len(reserved) < slots:
                yield replace(frame, slots=slots, reserved=tuple(sorted(reserved)))
