"""Computes how often lost frames cost a message, and checks the retries that guard against them."""

from collections.abc import Iterator
from decimal import Decimal, localcontext
from typing import NamedTuple

from fbc.model.codes import usual_hint
from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Flow
from fbc.model.source import Origin
from fbc.verify.binomial import PRECISE, decimal, miss_chance, reaches
from fbc.verify.grant_index import GrantIndex
from fbc.verify.omissions import left_out

_NS_PER_DAY = 86_400 * 10**9


class Misses(NamedTuple):
    """A flow's figures in schedule.json. Each is None where the spec lacks what it needs."""

    probability: float | None = None
    survived: int | None = None
    trips_per_day: float | None = None


def check_retries(index: GrantIndex) -> Iterator[Diagnostic]:
    """Reports retries that fall short of `reliability`, or that the schedule misstates."""
    for flow, places in zip(index.plant.flows, index.by_flow, strict=True):
        if not places:
            continue
        reliability, loss = flow.reliability, flow.loss
        if reliability and loss and not reaches(reliability, flow.retries, flow.tries, loss):
            chance = miss_chance(flow.retries, flow.tries, loss)
            yield Diagnostic(
                codes.RELIABILITY_MISSED,
                f"with `retries` {flow.retries:,}, flow {flow.name} misses a message with chance "
                f"{float(chance):.3g}, but its `reliability` allows {float(1 - reliability):.3g}",
                flow.origin.of("reliability"),
                hint=usual_hint(codes.RELIABILITY_MISSED),
                data={"flow": flow.name, "retries": flow.retries},
            )
        for entry in index.entries.get(flow.name, ()):
            if entry.retries != flow.retries and not left_out(entry.origin, "retries"):
                yield _misstated(flow, entry.retries, entry.origin)


def _misstated(flow: Flow, stated: int, origin: Origin) -> Diagnostic:
    harm = "give up too soon" if stated < flow.retries else "take the grants of later messages"
    key = "retries" if flow.reliability is None else "reliability"
    return Diagnostic(
        codes.RETRIES_MISMATCH,
        f"the schedule gives flow {flow.name} `retries` {stated:,}, but the spec gives it "
        f"{flow.retries:,}, so its sender could {harm}",
        origin.of("retries"),
        hint=usual_hint(codes.RETRIES_MISMATCH),
        related=other_party("the flow in the spec", flow.origin.of(key)),
        data={"flow": flow.name, "stated": stated, "retries": flow.retries},
    )


def misses_of(index: GrantIndex, flow: Flow, delay: int) -> Misses:
    """The figures of an admitted flow with this worst delay."""
    survived = None if flow.watchdog is None else (flow.watchdog - delay) // flow.period - 1
    misses = [
        miss_chance(each.retries, each.tries, each.loss)
        for each in _with_all_before(index, flow)
        if each.loss is not None
    ]
    if not misses:
        return Misses(survived=survived)
    slot_ns, trips = index.plant.superframe.slot_time_ns, None
    with localcontext(PRECISE):
        chance = Decimal(0)
        for alone in misses:
            chance += (1 - chance) * alone
        if survived is not None and slot_ns is not None:
            messages = decimal(_NS_PER_DAY / (flow.period * slot_ns))
            trips = float(messages * chance ** (survived + 1))
    return Misses(float(chance), survived, trips)


def _with_all_before(index: GrantIndex, flow: Flow) -> list[Flow]:
    """A flow and all that it waits for, even in turn. Each counts once."""
    found, seen = [flow], {flow.name}
    for each in found:
        for name in each.after:
            if name not in seen:
                seen.add(name)
                found.append(index.plant.flows[index.flow_numbers[name]])
    return found
