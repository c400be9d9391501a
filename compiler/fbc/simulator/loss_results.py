"""Sets what lost frames did to a flow beside what the schedule promises for it."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import log, log1p
from typing import Any, NamedTuple

from fbc.model.codes import usual_hint
from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.loss import loss_figures
from fbc.model.plant import Flow, Superframe
from fbc.model.source import NOWHERE, Origin
from fbc.model.wording import counted, slots_text
from fbc.simulator.receiver import Receiver
from fbc.verify.grant_index import GrantIndex

_IMPLAUSIBLE = log(1e-6)
"""Misses are too many if so many would come less often than this."""
_DAY_NS = 86_400 * 10**9


class Promise(NamedTuple):
    """A flow's figures, as the schedule states them."""

    worst_delay: int | None
    deadline: int | None
    miss_probability: float | None
    misses_survived: int | None
    trips_per_day: float | None
    origin: Origin

    @property
    def limit(self) -> int | None:
        """The longest delay that is not late."""
        return min((n for n in (self.worst_delay, self.deadline) if n is not None), default=None)


def promise_of(
    index: GrantIndex, flow: Flow, upstream: Sequence[Flow], rate: Fraction | None
) -> Promise:
    """What the schedule states. Under another `rate` of loss, the chances are those at that."""
    if flow.name not in index.entries:
        return Promise(None, flow.deadline, None, None, None, NOWHERE)
    entry = index.entries[flow.name][-1]
    miss, trips = entry.miss_probability, entry.trips_per_day
    if rate is not None:
        figures = loss_figures(flow, upstream, entry.worst_delay or 0, index.plant.superframe)
        miss, trips = figures["miss_probability"], entry.worst_delay and figures["trips_per_day"]
    survived = entry.misses_survived
    return Promise(entry.worst_delay, flow.deadline, miss, survived, trips, entry.origin)


class FlowLosses(NamedTuple):
    """What a flow's receiver saw under each pattern of loss."""

    flow: Flow
    promise: Promise
    at_random: Receiver
    at_worst: Receiver

    @property
    def late(self) -> int:
        """How many messages were late, though they lost no more than `retries` frames."""
        return self.at_random.late + self.at_worst.late

    @property
    def tripped_early(self) -> bool:
        """Whether the watchdog tripped on a run of misses that it is said to survive."""
        fewest, survived = self.at_random.fewest_to_trip, self.promise.misses_survived
        return fewest is not None and survived is not None and fewest <= survived

    @property
    def exceeded(self) -> bool:
        return bool(self.late) or self.tripped_early

    @property
    def miss_rate(self) -> float | None:
        seen = self.at_random
        return seen.missed / seen.messages if seen.messages else None

    @property
    def plausible(self) -> bool:
        """Whether the misses are below `miss_probability`, or within sampling error of it.

        Chernoff's bound decides, since it also holds where only a few misses are expected.
        """
        seen, stated = self.miss_rate, self.promise.miss_probability
        if seen is None or stated is None or seen <= stated:
            return True
        if not stated:
            return False
        surprise = seen * (log(seen) - log(stated))
        if seen < 1:
            surprise += (1 - seen) * (log1p(-seen) - log1p(-stated))
        return -self.at_random.messages * surprise > _IMPLAUSIBLE

    def trips_per_day(self, superframe: Superframe) -> float | None:
        """The trips that were seen, scaled to a day."""
        span_ns = self.at_random.messages * self.flow.period * (superframe.slot_time_ns or 0)
        return float(self.at_random.trips * _DAY_NS / span_ns) if span_ns else None

    def document(self, superframe: Superframe) -> dict[str, Any]:
        """The flow's entry in `--format json`."""
        flow, promise, seen = self.flow, self.promise, self.at_random
        entry = {
            "name": flow.name,
            "loss": None if flow.loss is None else float(flow.loss),
            "retries": flow.retries,
            "messages": seen.messages,
            "missed": seen.missed,
            "observed_miss_rate": self.miss_rate,
            "miss_probability": promise.miss_probability,
            "plausible": self.plausible,
            "late": self.late,
            "observed_delay": seen.longest or None,
            "worst_pattern_delay": self.at_worst.longest,
            "worst_delay": promise.worst_delay,
        }
        if flow.watchdog is not None:
            entry["trips"] = seen.trips
            entry["observed_trips_per_day"] = self.trips_per_day(superframe)
            entry["trips_per_day"] = promise.trips_per_day
        return entry


def check_losses(flows: Iterable[FlowLosses], superframe: Superframe) -> Iterator[Diagnostic]:
    """An error for each flow with a late message, and each watchdog that tripped too soon."""
    for each in flows:
        flow, promise = each.flow, each.promise
        if each.late:
            key = "worst_delay" if promise.limit == promise.worst_delay else "deadline"
            longest = max(each.at_random.longest, each.at_worst.longest)
            event = (
                f"took {slots_text(longest, superframe)} for a message that lost no more than "
                f"{counted(flow.retries, 'frame')}"
            )
            yield _exceeded(each, event, key, longest, promise.limit)
        if each.tripped_early:
            fewest = each.at_random.fewest_to_trip or 0
            event = f"tripped its watchdog after {counted(fewest, 'missed message')} in a row"
            yield _exceeded(each, event, "misses_survived", fewest, promise.misses_survived)


def _exceeded(each: FlowLosses, event: str, key: str, seen: int, bound: int | None) -> Diagnostic:
    return Diagnostic(
        codes.BOUND_EXCEEDED,
        f"flow {each.flow.name} {event}, but the schedule states a `{key}` of {bound:,}",
        each.promise.origin.of(key),
        hint=usual_hint(codes.BOUND_EXCEEDED),
        data={"flow": each.flow.name, "field": key, "observed": seen, "bound": bound},
    )
