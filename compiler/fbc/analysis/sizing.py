"""Plans the plant under other superframe lengths and channel counts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from fbc.analysis.lengths import frames_near, waste
from fbc.analysis.verdicts import verdict_on
from fbc.clocks import clockings
from fbc.model.plant import MOST_TABLE_ENTRIES, Plant, Superframe
from fbc.model.schedule import Schedule
from fbc.planner import Progress, Verdict, heaviest_group

_LARGE_PLANT = 2000
"""Beyond so many flows and cells, fewer lengths are tried."""


@dataclass(frozen=True, slots=True)
class SizeTrial:
    """One superframe that was tried, and what the planner made of it."""

    superframe: Superframe
    verdict: Verdict
    schedule: Schedule | None
    waste: float
    """The share of all flows' grants that rounding up to whole grants adds."""

    @property
    def admitted(self) -> int:
        return sum(flow.admitted for flow in self.schedule.flows) if self.schedule else 0

    @property
    def carries_all(self) -> bool:
        return self.schedule is not None and self.admitted == len(self.schedule.flows)

    @property
    def worst_delay(self) -> int | None:
        flows = self.schedule.flows if self.schedule else ()
        return max((flow.worst_delay for flow in flows if flow.worst_delay), default=None)


def sizes(plant: Plant, progress: Progress) -> list[SizeTrial]:
    """Tries each length on today's channels, the fewest that fit and the fewest that carry all."""
    found = []
    for frame in frames_near(plant, (0.5, 2) if _is_large(plant) else (0.25, 0.5, 2, 4)):
        tried: dict[int, SizeTrial] = {}
        resized = replace(plant, superframe=frame)
        settled = next(clockings(resized))
        for optional_too in (False, True):
            least = -(-heaviest_group(settled, optional_too) // settled.superframe.usable_slots)
            least = max(least, 1, len({station.channel for station in plant.stations} - {None}))
            for count in _counts_from(least, resized):
                if count not in tried:
                    progress(f"trying {frame.slots} slots on {count} channels")
                    tried[count] = _size(resized, count)
                if tried[count].carries_all or (tried[count].schedule and not optional_too):
                    break
        today = len(frame.channels)
        tried[today] = tried.get(today) or _size(resized, today)
        found += [tried[n] for n in sorted(tried) if tried[n].schedule or n == today]
    return found


class Advice(NamedTuple):
    """The sizes worth recommending."""

    best: SizeTrial | None
    """The most reward from today's channels, or from as few more, with the least change."""
    quickest: SizeTrial | None
    """The same reward from no more channels, at the lowest worst delay."""
    for_all_flows: SizeTrial | None


def advice(found: Sequence[SizeTrial], today: Superframe) -> Advice:
    """Picks the sizes to recommend from those that were tried."""

    def merit(size: SizeTrial) -> tuple[int, int, int]:
        assert size.schedule is not None
        more_channels = max(0, len(size.superframe.channels) - len(today.channels))
        return more_channels, -size.schedule.admission.reward, -size.admitted

    def speed(size: SizeTrial) -> tuple[int, int]:
        return size.worst_delay or 0, len(size.superframe.channels)

    def rank(size: SizeTrial) -> tuple[int, ...]:
        frame = size.superframe
        return *merit(size), frame.slots != today.slots, frame != today, *speed(size)

    fitting = sorted((size for size in found if size.schedule), key=rank)
    if not fitting:
        return Advice(None, None, None)
    quickest = min((size for size in fitting if merit(size) == merit(fitting[0])), key=speed)
    return Advice(fitting[0], quickest, next((size for size in fitting if size.carries_all), None))


def _counts_from(least: int, plant: Plant) -> range:
    """Returns the channel counts worth trying, from a lower bound up."""
    most = min(
        plant.rules.most_channels, MOST_TABLE_ENTRIES // (len(plant.cells) * plant.superframe.slots)
    )
    # Without a common clock, or with fixed stations, the count of grants says too little.
    return range(least, min(most, least + (1 if _is_large(plant) else 3)) + 1)


def _is_large(plant: Plant) -> bool:
    return len(plant.flows) + len(plant.cells) > _LARGE_PLANT


def _size(plant: Plant, count: int) -> SizeTrial:
    """Plans the plant on so many channels, keeping those that stations are pinned to."""
    frame = plant.superframe
    if count < len(frame.channels):
        pinned = {station.channel for station in plant.stations}
        kept = sorted(frame.channels, key=lambda channel: channel not in pinned)[:count]
        frame = replace(frame, channels=tuple(c for c in frame.channels if c in kept))
    frame = frame.widened(count - len(frame.channels))
    verdict, schedule = verdict_on(replace(plant, superframe=frame))
    return SizeTrial(frame, verdict, schedule, waste(plant))
