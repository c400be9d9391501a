"""What would admit a rejected flow. Every remedy has been tried, by planning with it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from fbc.analysis.verdicts import verdict_on
from fbc.model.plant import MOST_CHANNELS, MOST_REWARD, REWARD_SCALE, Plant, Superframe
from fbc.model.schedule import Schedule
from fbc.model.wording import counted, duration_text, listed, reward_text
from fbc.planner import Progress, part_with
from fbc.planner.instance.lowering import rate_grants

_BISECTIONS = 6
_REWARD_TRIES = 4
_MORE_CHANNELS = 3


@dataclass(frozen=True, slots=True)
class Remedy:
    """One change that admits a rejected flow."""

    kind: str
    value: str | int | None
    """As the spec would spell it."""
    text: str


def remedies(
    plant: Plant, name: str, schedule: Schedule, baseline: Schedule | None, progress: Progress
) -> list[Remedy]:
    """Tries each kind of change for the flow called `name`, and lists those that admit it."""
    trials = _Trials(plant, name, schedule, baseline, progress)
    return [
        *trials.without_baseline(),
        *trials.by_priority(),
        *trials.by_period(),
        *trials.by_deadline(),
        *trials.by_channels(),
    ]


def _time_text(slots: int, frame: Superframe) -> str:
    return str(slots) if frame.slot_time_ns is None else duration_text(slots * frame.slot_time_ns)


class _Trials:
    """Plans the flow's part of the plant again, with one change at a time."""

    def __init__(
        self,
        plant: Plant,
        name: str,
        schedule: Schedule,
        baseline: Schedule | None,
        progress: Progress,
    ) -> None:
        self.plant = part_with(plant, next(flow.cell for flow in plant.flows if flow.name == name))
        self.index = [flow.name for flow in self.plant.flows].index(name)
        self.flow, self.frame = self.plant.flows[self.index], plant.superframe
        self.baseline, self.progress = baseline, progress
        names = {flow.name for flow in self.plant.flows}
        self.admitted = {
            f.name: f.reward or 0 for f in schedule.flows if f.admitted and f.name in names
        }

    def _with(self, **changes: Any) -> Plant:
        """The plant with the flow's entry changed, and so every copy that `count` made of it."""
        flows = (
            replace(flow, **changes)
            if flow is self.flow or flow.origin.is_copy_of(self.flow.origin)
            else flow
            for flow in self.plant.flows
        )
        return replace(self.plant, flows=tuple(flows))

    def _admitting(self, plant: Plant) -> Schedule | None:
        """Plans a changed plant, and returns the schedule if it admits the flow."""
        self.progress("trying what would admit the flow")
        _, schedule = verdict_on(plant, self.baseline)
        return schedule if schedule and schedule.flows[self.index].admitted else None

    def without_baseline(self) -> Iterator[Remedy]:
        fresh = verdict_on(self.plant)[1] if self.baseline else None
        if fresh and fresh.flows[self.index].admitted:
            yield Remedy("no-baseline", None, "compile with --no-baseline, and flash every device")

    def by_priority(self) -> Iterator[Remedy]:
        """Tries a higher reward, and making the flow required."""
        if (forced := self._admitting(self._with(reward=None))) is None:
            return
        displaced = sum(self.admitted.values()) - forced.admission.reward
        step = 1 if displaced % REWARD_SCALE else REWARD_SCALE
        reward = (max(displaced, self.flow.reward or 0) // step + 1) * step
        for _ in range(_REWARD_TRIES):
            if reward <= MOST_REWARD and (won := self._admitting(self._with(reward=reward))):
                text = f"raise its reward to {reward_text(reward)}{self._cost(won)}"
                yield Remedy("reward", reward_text(reward), text)
                break
            reward *= 2
        yield Remedy(
            "required", None, f"make it required, by removing its reward{self._cost(forced)}"
        )

    def by_period(self) -> Iterator[Remedy]:
        """Tries longer periods, among those that just save a grant."""
        per_superframe = self.flow.size * self.frame.slots
        grants = rate_grants(self.flow, self.frame.slots) - self.flow.spare

        def period(saved: int) -> int:
            return math.ceil(Fraction(per_superframe, grants - saved))

        least_saved = max(1, grants - self.frame.capacity)
        if found := self._least(
            range(least_saved, grants), lambda n: self._with(period=Fraction(period(n)))
        ):
            value = _time_text(period(found[0]), self.frame)
            yield Remedy("period", value, f"lengthen its period to {value}{self._cost(found[1])}")

    def by_deadline(self) -> Iterator[Remedy]:
        """Tries later deadlines."""
        flow = self.flow
        if flow.deadline is None:
            return
        loosest = self.frame.slots + math.ceil(flow.period) + 1
        later = range(flow.deadline + 1, loosest + 1)
        if found := self._least(
            later, lambda deadline: self._with(deadline=deadline), 2 * _BISECTIONS
        ):
            value = _time_text(found[0], self.frame)
            yield Remedy("deadline", value, f"relax its deadline to {value}{self._cost(found[1])}")

    def by_channels(self) -> Iterator[Remedy]:
        """Tries more channels."""
        for more in range(1, min(_MORE_CHANNELS, MOST_CHANNELS - len(self.frame.channels)) + 1):
            if won := self._admitting(replace(self.plant, superframe=self.frame.widened(more))):
                yield Remedy("channels", more, f"add {counted(more, 'channel')}{self._cost(won)}")
                return

    def _least(
        self, values: range, change: Callable[[int], Plant], bisections: int = _BISECTIONS
    ) -> tuple[int, Schedule] | None:
        """Bisects for a low value that admits the flow, if the highest does."""
        if not values or (best := self._admitting(change(values[-1]))) is None:
            return None
        low, high = values[0], values[-1]
        for _ in range(bisections):
            if low == high:
                break
            middle = (low + high) // 2
            if found := self._admitting(change(middle)):
                high, best = middle, found
            else:
                low = middle + 1
        return high, best

    def _cost(self, schedule: Schedule) -> str:
        """Names the flows that a remedy displaces."""
        lost = [f.name for f in schedule.flows if not f.admitted and f.name in self.admitted]
        if not lost:
            return ""
        return f" (displaces {listed(lost, 3)})"
