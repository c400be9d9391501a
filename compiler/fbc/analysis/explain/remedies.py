"""What would admit a rejected flow. Every remedy has been tried, by planning with it."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from fbc.analysis.explain.trials import Trials
from fbc.analysis.verdicts import verdict_on
from fbc.model.plant import MOST_REWARD, REWARD_SCALE
from fbc.model.schedule import Schedule
from fbc.model.wording import counted, listed, reward_text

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
    facts: Mapping[str, Any] = field(default_factory=dict)
    """What else it changes, as JSON values."""


def remedies(trials: Trials, schedule: Schedule) -> list[Remedy]:
    """Tries each kind of change for a flow that `schedule` rejects, and lists those that work.

    The flow is in no loop, since those are required. It may be timed by itself.
    """
    search = _Search(trials, schedule)
    return [
        *search.without_baseline(),
        *search.by_release(),
        *search.by_priority(),
        *search.by_period(),
        *search.by_deadline(),
        *search.by_jitter(),
        *search.by_retries(),
        *search.by_channels(),
    ]


class _Search:
    """Looks for a low value of one term at a time."""

    def __init__(self, trials: Trials, schedule: Schedule) -> None:
        self.trials, self.flow, self.frame = trials, trials.flow, trials.frame
        names = {flow.name for flow in trials.plant.flows}
        self.admitted = {
            f.name: f.reward or 0 for f in schedule.flows if f.admitted and f.name in names
        }

    def _with(self, **terms: Any) -> Schedule | None:
        return self.trials.admitting(self.trials.changed(**terms))

    def without_baseline(self) -> Iterator[Remedy]:
        fresh = verdict_on(self.trials.plant)[1] if self.trials.baseline else None
        if fresh and fresh.flows[self.trials.index].admitted:
            yield Remedy("no-baseline", None, "compile with --no-baseline, and flash every device")

    def by_release(self) -> Iterator[Remedy]:
        """Tries `release: auto` for the flow, and failing that for all that fix theirs."""
        fixed = [f.name for f in self.trials.plant.flows if isinstance(f.release_asked, int)]
        if self.flow.name in fixed and (won := self._with(release_asked="auto")):
            yield Remedy("release", "auto", f"give it `release: auto`{self._cost(won)}")
        elif set(fixed) - {self.flow.name}:
            freed = self.trials.edited({name: {"release_asked": "auto"} for name in fixed})
            if won := self.trials.admitting(freed):
                text = f"give {listed(fixed)} `release: auto`{self._cost(won)}"
                yield Remedy("releases", "auto", text, {"flows": fixed})

    def by_priority(self) -> Iterator[Remedy]:
        """Tries a higher reward, and making the flow required."""
        if (forced := self._with(reward=None)) is None:
            return
        displaced = sum(self.admitted.values()) - forced.admission.reward
        step = 1 if displaced % REWARD_SCALE else REWARD_SCALE
        reward = (max(displaced, self.flow.reward or 0) // step + 1) * step
        for _ in range(_REWARD_TRIES):
            if reward <= MOST_REWARD and (won := self._with(reward=reward)):
                text = f"raise its reward to {reward_text(reward)}{self._cost(won)}"
                yield Remedy("reward", reward_text(reward), text)
                break
            reward *= 2
        yield Remedy(
            "required", None, f"make it required, by removing its reward{self._cost(forced)}"
        )

    def by_period(self) -> Iterator[Remedy]:
        """Tries longer periods, among those that just save a grant."""
        flow, periods = self.flow, self._longer_periods()

        def attempt(period: int) -> Schedule | None:
            return self._with(period=Fraction(period))

        if flow.watchdog is None:
            found = _least(periods, attempt)
        else:
            # A longer period shortens the deadline, so the longest need not be the likeliest.
            periods = [period for period in periods if period + 1 <= flow.watchdog]
            spread = periods[:: max(1, len(periods) // _BISECTIONS)]
            found = next(((period, won) for period in spread if (won := attempt(period))), None)
        if found:
            value = self.trials.spelt(found[0])
            yield Remedy("period", value, f"lengthen its period to {value}{self._cost(found[1])}")

    def _longer_periods(self) -> list[int]:
        flow, slots = self.flow, self.frame.slots
        if "rate" in flow.origin.values:
            return []  # Its messages would grow with the period.
        if flow.timed:
            return flow.longer_cycles(slots)
        grants = flow.least_grants(slots) - flow.spare
        return [
            math.ceil(Fraction(flow.tries * slots, fewer))
            for fewer in range(min(grants - 1, self.frame.capacity), 0, -1)
        ]

    def by_deadline(self) -> Iterator[Remedy]:
        """Tries later deadlines, with a longer watchdog where that would still set an earlier."""
        flow, slots = self.flow, self.frame.slots
        if flow.deadline is None:
            return

        def watchdog(deadline: int) -> int | None:
            allows = flow.watchdog_deadline is None or flow.watchdog_deadline >= deadline
            return None if allows else deadline + math.ceil(flow.period)

        def attempt(deadline: int) -> Schedule | None:
            longer = watchdog(deadline)
            terms = {"watchdog": Fraction(longer)} if longer else {}
            return self._with(deadline=deadline, **terms)

        loosest = flow.cycle(slots) if flow.timed else slots + math.ceil(flow.period) + 1
        if not (found := _least(range(flow.deadline + 1, loosest + 1), attempt, 2 * _BISECTIONS)):
            return
        deadline, cost = self.trials.spelt(found[0]), self._cost(found[1])
        if (longer := watchdog(found[0])) is None:
            yield Remedy("deadline", deadline, f"relax its deadline to {deadline}{cost}")
            return
        value, stated = self.trials.spelt(longer), "deadline" in flow.origin.values
        how = f"and make its deadline {deadline}" if stated else "which sets its deadline"
        text = f"lengthen its watchdog to {value}, {how}{cost}"
        yield Remedy("watchdog", value, text, {"deadline": deadline} if stated else {})

    def by_jitter(self) -> Iterator[Remedy]:
        """Tries a wider limit on jitter."""
        if self.flow.jitter_limit is None:
            return
        wider = range(self.flow.jitter_limit + 1, self.flow.cycle(self.frame.slots))
        if found := _least(wider, lambda limit: self._with(jitter_limit=limit)):
            value = self.trials.spelt(found[0])
            yield Remedy("jitter", value, f"allow it a jitter of {value}{self._cost(found[1])}")

    def by_retries(self) -> Iterator[Remedy]:
        """Tries fewer retries, unless a `reliability` would raise them again."""
        fewer = range(self.flow.retries - 1, -1, -1) if self.flow.reliability is None else ()
        if found := _least(fewer, lambda retries: self._with(retries=retries)):
            text = f"lower its retries to {found[0]}, and miss more messages{self._cost(found[1])}"
            yield Remedy("retries", found[0], text)

    def by_channels(self) -> Iterator[Remedy]:
        """Tries more channels."""
        room = self.trials.plant.rules.most_channels - len(self.frame.channels)
        for more in range(1, min(_MORE_CHANNELS, room) + 1):
            widened = replace(self.trials.plant, superframe=self.frame.widened(more))
            if won := self.trials.admitting(widened):
                yield Remedy("channels", more, f"add {counted(more, 'channel')}{self._cost(won)}")
                return

    def _cost(self, schedule: Schedule) -> str:
        """Names the flows that a remedy displaces."""
        lost = [f.name for f in schedule.flows if not f.admitted and f.name in self.admitted]
        if not lost:
            return ""
        return f" (displaces {listed(lost, 3)})"


def _least(
    values: Sequence[int], attempt: Callable[[int], Schedule | None], bisections: int = _BISECTIONS
) -> tuple[int, Schedule] | None:
    """Bisects for an early value that admits the flow, if the last does."""
    if not values or (best := attempt(values[-1])) is None:
        return None
    low, high = 0, len(values) - 1
    for _ in range(bisections):
        if low == high:
            break
        middle = (low + high) // 2
        if found := attempt(values[middle]):
            high, best = middle, found
        else:
            low = middle + 1
    return values[high], best
