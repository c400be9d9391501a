"""What retries cost, and whether a watchdog would protect as well for less. Both are tried."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from fbc.analysis.explain.subject import queue_of
from fbc.analysis.explain.trials import Trials
from fbc.model.loops import outpacing, upstream_of
from fbc.model.margins import due
from fbc.model.schedule import Schedule, ScheduledFlow

_NO_RETRIES = {"retries": 0, "reliability": None}
_MOST_MISSES = 20
"""Beyond so many messages in a row, a watchdog is no longer protection of the same kind."""


class WatchdogOffer(NamedTuple):
    """Watchdogs in place of retries, with which no machine stops more often than today."""

    without_retries: list[str]
    edits: dict[str, dict[str, str]]
    """The keys to set on each flow that ends the loop, as the spec would spell them."""
    watched: list[ScheduledFlow]
    """Those flows, as they were then planned."""
    saved: int
    """In grants."""


def retries_cost(trials: Trials, schedule: Schedule, flow: ScheduledFlow) -> int | None:
    """The grants that the flow would do without if it had no retries; None if that is unknown."""
    bare = trials.admitting(trials.changed(**_NO_RETRIES))
    return None if bare is None else _saved(trials, schedule, bare, [flow])


def cheaper_watchdog(
    trials: Trials, schedule: Schedule, loop: Sequence[ScheduledFlow]
) -> WatchdogOffer | None:
    """Tries a loop, or a flow by itself, with no retries and with watchdogs at its ends."""
    retrying = [flow.name for flow in loop if flow.retries]
    edits: dict[str, dict[str, Any]] = dict.fromkeys(retrying, _NO_RETRIES)
    if not retrying or any(outpacing(loop)) or not (bare := trials.admitting(trials.edited(edits))):
        return None
    planned = {flow.name: flow for flow in bare.flows}
    followed, upstream = {name for flow in loop for name in flow.after}, upstream_of(loop)
    needs, spelt = {}, {}
    for flow in loop:
        retries = max(each.retries for each in upstream[flow.name])
        if retries and (flow.watchdog or flow.name not in followed):
            if (misses := _misses_to_survive(flow, planned[flow.name], retries)) is None:
                return None
            needs[flow.name] = misses
            terms = _watching(planned[flow.name], misses, trials.frame.slots)
            edits[flow.name] = edits.get(flow.name, {}) | terms
            spelt[flow.name] = {key: trials.spelt(int(slots)) for key, slots in terms.items()}
    if not (won := trials.admitting(trials.edited(edits))):
        return None
    watched = [flow for flow in won.flows if flow.name in needs]
    saved = _saved(trials, schedule, won, loop)
    if saved and all((flow.misses_survived or 0) >= needs[flow.name] for flow in watched):
        return WatchdogOffer(retrying, spelt, watched, saved)
    return None


def _misses_to_survive(today: ScheduledFlow, bare: ScheduledFlow, retries: int) -> int | None:
    """The fewest misses in a row that protect as well as today's retries and watchdog.

    That is against as long a run of lost frames and, given a loss, with as few stops.
    """
    in_a_row = (today.misses_survived or 0) + 1
    least = (retries + 1) * in_a_row - 1
    # Rounding must not count against a watchdog that does exactly as well.
    stops = (today.miss_probability or 0) ** in_a_row * (1 + 1e-9)
    miss = bare.miss_probability or 0
    return next((n for n in range(least, _MOST_MISSES + 1) if miss ** (n + 1) <= stops), None)


def _watching(flow: ScheduledFlow, misses: int, slots: int) -> dict[str, Any]:
    """The terms with which a flow survives so many misses, wherever its grants then go."""
    delay = due(flow, slots) if flow.timed else flow.deadline or flow.worst_delay or 0
    terms = {"watchdog": Fraction(math.ceil((misses + 1) * flow.period + delay))}
    # A longer watchdog would otherwise loosen the deadline that today's implies.
    keeps_deadline = flow.watchdog and flow.deadline == flow.watchdog_deadline
    return terms | {"deadline": flow.deadline} if keeps_deadline else terms


def _saved(trials: Trials, old: Schedule, new: Schedule, flows: Sequence[ScheduledFlow]) -> int:
    """How many grants fewer these flows have, with those that share their queues."""
    names = {other.name for flow in flows for other in queue_of(trials.plant, old, flow)}
    before, after = (sum(f.fragments for f in one.flows if f.name in names) for one in (old, new))
    return max(0, before - after)
