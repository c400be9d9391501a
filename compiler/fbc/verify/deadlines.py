"""Checks that every message arrives in time, and a timed flow's all after much the same delay."""

from collections.abc import Container, Iterator
from math import floor
from operator import attrgetter
from typing import NamedTuple

from fbc.model.codes import usual_hint
from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic, Related, other_party
from fbc.model.plant import Flow, Superframe
from fbc.model.source import Position
from fbc.model.wording import counted, listed, slots_text
from fbc.verify.bounds import Bounds
from fbc.verify.findings import grant_position
from fbc.verify.grant_index import GrantIndex
from fbc.verify.releases import Loop
from fbc.verify.timing import Message, Timings


class _Limit(NamedTuple):
    """The longest delay that something in the spec allows."""

    slots: int
    key: str
    words: str

    def text(self, superframe: Superframe) -> str:
        return f"{self.words} {slots_text(self.slots, superframe)}"

    def source(self, flow: Flow) -> tuple[Related, ...]:
        return other_party(f"the {self.key}", flow.origin.of(self.key))


def check_bucket_deadlines(
    index: GrantIndex, bounds: dict[int, Bounds], unsettled: Container[int]
) -> Iterator[Diagnostic]:
    """Reports each token bucket that can be late, but for those of the `unsettled` stations."""
    superframe = index.plant.superframe
    for number, flow in enumerate(index.plant.flows):
        if flow.timed or number not in bounds or flow.station in unsettled:
            continue
        delay, limit = bounds[number].delay, _limit(flow, superframe)
        if limit and delay > limit.slots:
            tries = f" for a message's {flow.tries:,} tries" if flow.retries else ""
            yield Diagnostic(
                codes.DEADLINE_MISSED,
                f"flow {flow.name} can take {slots_text(delay, superframe)}{tries}, "
                f"but {limit.text(superframe)}",
                grant_position(index.tables[flow.cell], index.by_flow[number][0]),
                hint=usual_hint(codes.DEADLINE_MISSED),
                related=limit.source(flow),
                data={"flow": flow.name, "worst_delay": delay, "deadline": limit.slots},
            )


def check_loop(
    index: GrantIndex, loop: Loop, timings: Timings, unsettled: Container[int]
) -> Iterator[Diagnostic]:
    """Reports each flow's latest message if that is late, or else too much jitter."""
    flows = index.plant.flows
    if any(flows[number].station in unsettled for number in loop.flows):
        return
    starts = listed([flows[number].name for number in loop.flows if not flows[number].after])
    for number in filter(timings.__contains__, loop.flows):
        flow = flows[number]
        subject = f"flow {flow.name}" + (f", in the loop from {starts}," if flow.after else "")
        slowest = max(timings[number], key=attrgetter("delay"))
        fastest = min(timings[number], key=attrgetter("delay"))
        limit = _limit(flow, index.plant.superframe)
        if limit and slowest.delay > limit.slots:
            yield _late(index, number, subject, slowest, limit, timings)
        elif flow.jitter_limit is not None and slowest.delay - fastest.delay > flow.jitter_limit:
            yield _uneven(index, number, subject, (fastest, slowest), timings)


def _limit(flow: Flow, superframe: Superframe) -> _Limit | None:
    """The tightest of a flow's watchdog, its deadline and, if it is timed, its period."""
    limits = []
    if flow.watchdog is not None:
        allowed = floor(flow.watchdog - flow.period)
        limits.append(_Limit(allowed, "watchdog", "its watchdog, less one period, allows"))
    if flow.deadline is not None:
        limits.append(_Limit(flow.deadline, "deadline", "its deadline is"))
    if flow.timed:
        span = "its period" if flow.period <= superframe.slots else "a superframe"
        limits.append(_Limit(flow.cycle(superframe.slots), "period", f"must arrive within {span},"))
    return min(limits, key=attrgetter("slots"), default=None)


def _late(
    index: GrantIndex, number: int, subject: str, late: Message, limit: _Limit, timings: Timings
) -> Diagnostic:
    flow, superframe = index.plant.flows[number], index.plant.superframe
    k, due = timings[number].index(late), late.released + limit.slots
    if late.ready + flow.tries <= due:
        window = f"from {_slot(index, late.ready)} to {_slot(index, due - 1)}"
        hint = f"give it {counted(flow.tries, 'grant')} {window}"
    elif flow.after:
        hint = f"it is ready too late for any grant: move those of {listed(flow.after)} earlier"
    else:
        hint = f"its {flow.tries:,} tries cannot fit: allow it more time in the spec"
    return Diagnostic(
        codes.DEADLINE_MISSED,
        f"message {k} of {subject} takes {slots_text(late.delay, superframe)}, "
        f"but {limit.text(superframe)}",
        _last_grant(index, number, late),
        hint,
        limit.source(flow),
        details=(_story(index, number, late, timings),),
        data={"flow": flow.name, "message": k, "worst_delay": late.delay, "deadline": limit.slots},
    )


def _uneven(
    index: GrantIndex, number: int, subject: str, ends: tuple[Message, Message], timings: Timings
) -> Diagnostic:
    flow, superframe = index.plant.flows[number], index.plant.superframe
    fastest, slowest = ends
    return Diagnostic(
        codes.JITTER_EXCEEDED,
        f"{subject} takes from {fastest.delay:,} to {slots_text(slowest.delay, superframe)}, "
        f"but its `jitter` allows a difference of {slots_text(flow.jitter_limit or 0, superframe)}",
        _last_grant(index, number, slowest),
        usual_hint(codes.JITTER_EXCEEDED),
        other_party("the limit", flow.origin.of("jitter")),
        details=tuple(_story(index, number, message, timings) for message in ends),
        data={
            "flow": flow.name,
            "jitter": slowest.delay - fastest.delay,
            "jitter_limit": flow.jitter_limit,
        },
    )


def _story(index: GrantIndex, number: int, message: Message, timings: Timings) -> str:
    """Tells what a message waited for."""
    flow, k = index.plant.flows[number], timings[number].index(message)
    events = [f"message {k}: released in {_slot(index, message.released)}"]
    if flow.after:
        last = max(flow.after, key=lambda name: timings[index.flow_numbers[name]][k].arrived)
        events.append(f"{last} ends in {_slot(index, message.ready - flow.processing - 1)}")
        events.append(f"ready in {_slot(index, message.ready)}")
    sent = "sent" if flow.tries == 1 else f"the last of {flow.tries:,} tries"
    return "; ".join([*events, f"{sent} in {_slot(index, message.arrived - 1)}"])


def _slot(index: GrantIndex, time: int) -> str:
    later, slot = divmod(time, index.plant.superframe.slots)
    if later > 1:
        return f"slot {slot}, {later:,} superframes on"
    return f"slot {slot} of the next superframe" if later else f"slot {slot}"


def _last_grant(index: GrantIndex, number: int, message: Message) -> Position | None:
    table = index.tables[index.plant.flows[number].cell]
    slot = (message.arrived - 1) % index.plant.superframe.slots
    place = next(place for place in index.by_flow[number] if table.grants[place].slot == slot)
    return grant_position(table, place)
