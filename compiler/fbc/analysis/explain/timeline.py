"""A loop as a timeline: sample, uplink, processing, downlink, and the margin."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from fbc.analysis.explain.subject import Subject, indented
from fbc.model.margins import due, margin, thinnest
from fbc.model.plant import Plant, Superframe
from fbc.model.schedule import Schedule, ScheduledFlow
from fbc.model.wording import counted, listed, slots_text, table, time_text
from fbc.verify.grant_index import index_grants
from fbc.verify.releases import released_loops
from fbc.verify.timing import time_messages

_MOST_COLUMNS = 40
_MOST_FLOWS = 12
_WAIT, _TRY, _RETRY, _PROCESSING, _MARGIN, _BEYOND = ".", "o", "r", "~", "-", ">"


class _Step(NamedTuple):
    """A part of one turn of a loop, in slots from that turn's release."""

    kind: str
    flow: ScheduledFlow
    start: int
    end: int
    tries: tuple[int, ...] = ()


class _Turn(NamedTuple):
    """One message of each of a loop's flows."""

    release: int
    steps: list[_Step]

    @property
    def margin(self) -> int:
        return min(step.end - step.start for step in self.steps if step.kind == "margin")


def explain_loop(plant: Plant, schedule: Schedule, name: str, loop: list[ScheduledFlow]) -> Subject:
    """Draws the turn with the least margin, of the loop that has the flow called `name`."""
    frame, turns = schedule.superframe, list(_turns(plant, schedule, loop))
    worst = min(turns, key=lambda turn: turn.margin)
    tightest = thinnest(loop, frame.slots)
    by_margin = sorted(loop, key=lambda flow: (flow.name != name, margin(flow, frame.slots)))
    drawn = {flow.name for flow in by_margin[:_MOST_FLOWS]}
    steps = [step for step in worst.steps if step.flow.name in drawn]
    periods = [slots_text(period, frame) for period in sorted({int(f.period) for f in loop})]
    lines = [
        f"{'Its loop' if loop[1:] else 'It'} is released in slot {turns[0].release}, "
        f"and then every {listed(periods)}"
        + (f": {len(turns):,} times in a superframe." if turns[1:] else "."),
        f"The least margin is {slots_text(worst.margin, frame)}"
        + (f", for {tightest.name}" if loop[1:] else "")
        + (f", in the turn from slot {worst.release}:" if turns[1:] else ":"),
        "",
        *indented(_drawing(steps, frame)),
    ]
    if left_out := len(loop) - len(drawn):
        lines.append(f"  and {counted(left_out, 'more flow')}, which the JSON format lists")
    facts = {
        "flows": [flow.name for flow in loop],
        "release": turns[0].release,
        "margin": worst.margin,
        "tightest": tightest.name,
        "turns": [
            {"release": turn.release, "margin": turn.margin, "steps": list(map(_facts, turn.steps))}
            for turn in turns
        ],
    }
    return Subject({"loop": facts}, lines)


def _turns(plant: Plant, schedule: Schedule, loop: list[ScheduledFlow]) -> Iterator[_Turn]:
    """Yields each turn of one superframe, as the verifier times it."""
    index, slots = index_grants(plant, schedule), schedule.superframe.slots
    numbers = [index.flow_numbers[flow.name] for flow in loop]
    timings = time_messages(
        index, (one for one in released_loops(index) if numbers[0] in one.flows)
    )
    granted = [set(index.slots_of([number])) for number in numbers]
    followed = {name for flow in loop for name in flow.after}
    for messages in zip(*(timings[number] for number in numbers), strict=True):
        release, steps, margins = messages[0].released, [], []
        for flow, message, own in zip(loop, messages, granted, strict=True):
            ready, arrived = message.ready - release, message.delay
            if flow.processing:
                steps.append(_Step("processing", flow, ready - flow.processing, ready))
            tries = tuple(time for time in range(ready, arrived) if (release + time) % slots in own)
            steps.append(_Step(flow.direction, flow, ready, arrived, tries))
            if flow.deadline is not None or flow.name not in followed:
                margins.append(_Step("margin", flow, arrived, due(flow, slots)))
        samples = [_Step("sample", flow, 0, 0) for flow in loop if not flow.after]
        yield _Turn(release, [*samples, *sorted(steps, key=lambda step: step.start), *margins])


def _facts(step: _Step) -> dict[str, Any]:
    facts = {"kind": step.kind, "flow": step.flow.name, "start": step.start, "end": step.end}
    return facts | {"tries": list(step.tries)} if step.tries else facts


def _drawing(steps: Sequence[_Step], frame: Superframe) -> list[str]:
    """A row for each step, and a legend. A long margin is cut, so that the rest can be seen."""
    arrival = max(step.end for step in steps if step.kind != "margin")
    horizon = min(max(step.end for step in steps), max(_MOST_COLUMNS, arrival * 5 // 4))
    scale = -(-horizon // _MOST_COLUMNS)
    sampled = [step.flow.name for step in steps if step.kind == "sample"]
    rows, bars = [("", "", "from", "to")], [""]
    if sampled:
        rows.append(("sample", listed(sampled, 2), "0", ""))
        bars.append("|")
    for step in steps[len(sampled) :]:
        rows.append(
            (step.kind, step.flow.name, time_text(step.start, frame), time_text(step.end, frame))
        )
        bars.append(_bar(step, horizon, scale))
    texts = table(rows, left=2)
    width = max(map(len, texts))
    marks = {_TRY: "sends", _RETRY: "may retry", _WAIT: "waits"}
    legend = [f"{mark} {meaning}" for mark, meaning in marks.items() if mark in "".join(bars)]
    return [
        *(f"{text:{width}}  {bar}".rstrip() for text, bar in zip(texts, bars, strict=True)),
        f"({', '.join(legend)}; a column is {slots_text(scale, frame)})",
    ]


def _bar(step: _Step, horizon: int, scale: int) -> str:
    first, last = step.start // scale, -(-min(step.end, horizon) // scale)
    if step.kind == "margin":
        return " " * first + _MARGIN * (last - first) + (_BEYOND if step.end > horizon else "|")
    marks = [_PROCESSING if step.kind == "processing" else _WAIT] * (last - first)
    for number, time in reversed(list(enumerate(step.tries))):
        marks[time // scale - first] = _TRY if number < step.flow.size else _RETRY
    return " " * first + "".join(marks)
