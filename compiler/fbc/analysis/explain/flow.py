"""Explains an admitted flow: its grants, and where its delay comes from."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from fbc.analysis.explain.loss import explain_loss
from fbc.analysis.explain.slot_grid import slot_grid
from fbc.analysis.explain.subject import Row, Subject, flow_subject, queue_of
from fbc.analysis.explain.timeline import explain_loop
from fbc.analysis.explain.trials import Trials
from fbc.model.loops import loops_of
from fbc.model.margins import due, margin
from fbc.model.plant import Plant, Superframe
from fbc.model.schedule import Schedule, ScheduledFlow
from fbc.model.wording import counted, listed, slots_text, table
from fbc.planner.service.delay import Bucket, even_slots, worst_delay


def explain_admitted(
    plant: Plant, schedule: Schedule, flow: ScheduledFlow, trials: Trials
) -> Subject:
    """Shows a flow's grants, the events that give its worst delay, and what a lost frame does."""
    frame, queue = schedule.superframe, queue_of(plant, schedule, flow)
    others = sorted(other.name for other in queue if other is not flow)
    cell = next(cell for cell in schedule.cells if cell.name == flow.cell)
    grants = [grant for grant in cell.grants if grant.flow in (flow.name, *others)]
    loop = next((loop for loop in loops_of(schedule.flows) if flow in loop), [flow])
    facts: dict[str, Any] = {
        "grants": [{"slot": g.slot, "channel": g.channel} for g in grants if g.flow == flow.name],
        "shares_queue_with": others,
        "worst_delay": flow.worst_delay,
        "even_delay": None,
        "deadline": flow.deadline,
        "worst_backlog": flow.worst_backlog,
    }
    rows = [("grants", _grants_text(flow, frame.slots))]
    if others:
        rows.append(("queue", f"shared with {listed(others)} (+), so the bounds are the queue's"))
    drawings = slot_grid(frame, {g[:2]: "A" if g.flow == flow.name else "+" for g in grants})
    if flow.timed:
        timeline = explain_loop(plant, schedule, flow.name, loop)
        facts |= {"release": flow.release, "jitter": flow.jitter}
        facts |= {"margin": margin(flow, frame.slots), **timeline.facts}
        rows += _timed_rows(flow, frame)
        drawings = [*timeline.lines, "", *drawings]
    else:
        facts["even_delay"], more = _bucket_rows(flow, queue, [g.slot for g in grants], frame)
        rows += more
    loss_facts, loss_rows = explain_loss(trials, schedule, flow, loop)
    return flow_subject(flow, facts | loss_facts, [*table(rows + loss_rows, left=2), "", *drawings])


def _bucket_rows(
    flow: ScheduledFlow, queue: Sequence[ScheduledFlow], granted: Sequence[int], frame: Superframe
) -> tuple[int, list[Row]]:
    """Returns the delay that even spacing would give, and the rows of a token bucket."""
    rate = sum((other.tries / other.period for other in queue), Fraction())
    bucket = Bucket.of(sum(other.tries for other in queue), rate)
    even = worst_delay(bucket, even_slots(len(granted), frame.slots), frame.slots)
    assert flow.worst_delay is not None
    frames = "frame" if any(other.retries for other in queue) else "fragment"
    return even, [
        ("delay", f"at most {slots_text(flow.worst_delay, frame)}{_deadline_text(flow, frame)}"),
        ("", _worst_case(bucket, granted, frame.slots, flow.worst_delay, frames)),
        ("", f"Perfectly even spacing would give {slots_text(even, frame)}."),
        ("backlog", f"at most {counted(flow.worst_backlog or 0, frames)}"),
    ]


def _timed_rows(flow: ScheduledFlow, frame: Superframe) -> list[Row]:
    limit, against = due(flow, frame.slots), _deadline_text(flow, frame)
    if limit != flow.deadline:
        whole = "period" if limit == flow.period else "superframe"
        against = f", against the {whole} of {slots_text(limit, frame)}"
    jitter = slots_text(flow.jitter, frame) if flow.jitter else "none"
    if flow.jitter_limit is not None:
        jitter += f", against a limit of {slots_text(flow.jitter_limit, frame)}"
    holding = [("", "That assumes a receiver that holds a message until its last grant ends.")]
    delay = slots_text(flow.worst_delay or 0, frame)
    rows = [("delay", f"at most {delay} from the release{against}"), ("jitter", jitter)]
    return rows + holding if flow.retries else rows


def _grants_text(flow: ScheduledFlow, slots: int) -> str:
    """Says how many of a flow's grants are for its rate, retries, spare and deadline."""
    period = Fraction(flow.cycle(slots)) if flow.timed else flow.period
    for_rate, for_tries = (math.ceil(each * slots / period) for each in (flow.size, flow.tries))
    parts = {
        f"for {counted(flow.size, 'fragment')} every {float(period):g} slots": for_rate,
        "for retries": for_tries - for_rate,
        "spare": flow.spare,
        "for the deadline": flow.fragments - for_tries - flow.spare,
    }
    told = ", ".join(f"{count:,} {purpose}" for purpose, count in parts.items() if count)
    return f"{flow.fragments:,} (A): {told}"


def _deadline_text(flow: ScheduledFlow, frame: Superframe) -> str:
    if flow.deadline is None:
        return ""
    whose = "its watchdog's" if flow.deadline == flow.watchdog_deadline else "a"
    return f", against {whose} deadline of {slots_text(flow.deadline, frame)}"


def _worst_case(bucket: Bucket, granted: Sequence[int], slots: int, delay: int, noun: str) -> str:
    """Tells the run of events in which a fragment takes all of `delay`."""
    burst, fragments, per_slots = bucket
    for later in range(len(granted)):
        released = later * per_slots // fragments
        for index, missed in enumerate(granted):
            laps, served = divmod(index + burst + later, len(granted))
            if granted[served] + laps * slots + 1 - missed - released == delay:
                which = "the last of them" if burst > 1 else "it"
                if later:
                    which = f"the one released {counted(released, 'slot')} later"
                return (
                    f"Worst case: {counted(burst, noun)} released just too late for slot "
                    f"{missed}; {which} leaves in slot {granted[served]}"
                    + (f", {counted(laps, 'superframe')} on." if laps else ".")
                )
    raise AssertionError("no run of events gives the stated delay")
