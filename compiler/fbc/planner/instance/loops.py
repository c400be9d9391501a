"""Works out when each flow of a loop could be sent at all, were the loop alone."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from fbc.planner.instance.lowered import LoweredFlow, Timing
from fbc.planner.service.cheapest_loop import Stage
from fbc.planner.service.messages import Messages, Span


class Loop(NamedTuple):
    """Timed flows with one period and one release, each listed after those that it waits for."""

    flows: tuple[int, ...]
    stages: tuple[Stage, ...]
    """No schedule sends a message outside its stage's span."""

    @property
    def period(self) -> int:
        """In slots. It divides the superframe."""
        return self.stages[0].messages.period

    @property
    def release(self) -> int | None:
        """None if it is free."""
        return self.stages[0].messages.release


def loops_among(
    flows: Sequence[LoweredFlow], width: Callable[[int], int], slots: int
) -> list[Loop]:
    """The flows' loops. `width` gives the most grants that a flow can use in one slot.

    A loop may lack some of its flows. It then only asks less of the others.
    """
    timings: dict[int, dict[int, Timing]] = {}
    for index, flow in enumerate(flows):
        if flow.timing:
            timings.setdefault(flow.timing.loop, {})[index] = flow.timing
    return [_loop(flows, timings[loop], width, slots) for loop in sorted(timings)]


def _loop(
    flows: Sequence[LoweredFlow],
    timings: dict[int, Timing],
    width: Callable[[int], int],
    slots: int,
) -> Loop:
    """The critical path method: a pass forward for the earliest starts, and one back."""
    members = sorted(timings, key=lambda flow: timings[flow].step)
    place = {timings[flow].step: index for index, flow in enumerate(members)}
    after = [tuple(place[n] for n in timings[flow].after if n in place) for flow in members]
    waits = [timings[flow].processing for flow in members]
    durations = [-(-flows[flow].size // width(flow)) for flow in members]
    opens: list[int] = []
    for others, wait in zip(after, waits, strict=True):
        opens.append(wait + max((opens[n] + durations[n] for n in others), default=0))
    closes = [flows[flow].deadline or 0 for flow in members]
    for index in reversed(range(len(members))):
        for other in after[index]:
            closes[other] = min(closes[other], closes[index] - durations[index] - waits[index])

    def stage(index: int) -> Stage:
        flow, timing = flows[members[index]], timings[members[index]]
        spans = (Span(opens[index], closes[index]),) * (slots // int(flow.period))
        messages = Messages(int(flow.period), flow.size, spans, timing.release, timing.jitter)
        return Stage(messages, after[index], waits[index])

    return Loop(tuple(members), tuple(map(stage, range(len(members)))))
