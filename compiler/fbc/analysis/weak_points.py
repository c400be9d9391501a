"""For a build's summary: the loop with the thinnest margin, and the flow that loss hurts most."""

from typing import Any

from fbc.model.loops import loops_of
from fbc.model.margins import margin, thinnest, weakest
from fbc.model.schedule import Schedule, ScheduledFlow
from fbc.model.wording import counted, figure_text, slots_text


def weak_points(schedule: Schedule) -> dict[str, Any]:
    """Returns `loops` and `loss` as JSON values, each only if the schedule has any."""
    facts: dict[str, Any] = {}
    slots = schedule.superframe.slots
    if timed := _timed(schedule):
        flow, count = thinnest(timed, slots), sum(len(loop) > 1 for loop in loops_of(timed))
        facts["loops"] = {"count": count, "timed_flows": len(timed)}
        facts["loops"] |= {"tightest": flow.name, "margin": margin(flow, slots)}
    if frail := weakest(schedule.flows):
        figures = ("retries", "miss_probability", "misses_survived", "trips_per_day")
        facts["loss"] = {"weakest": frail.name} | {key: getattr(frail, key) for key in figures}
    return facts


def loops_text(schedule: Schedule) -> str | None:
    """Counts the loops, and names the thinnest margin."""
    if not (timed := _timed(schedule)):
        return None
    frame, sizes = schedule.superframe, [len(loop) for loop in loops_of(timed)]
    counts = {"loop": len(sizes) - sizes.count(1), "lone timed flow": sizes.count(1)}
    census = " and ".join(counted(count, noun) for noun, count in counts.items() if count)
    flow = thinnest(timed, frame.slots)
    spare = slots_text(margin(flow, frame.slots), frame)
    return f"{census}; the thinnest margin is {spare}, for {flow.name}"


def loss_text(schedule: Schedule) -> str | None:
    """Names the weakest flow, with its figures."""
    if not (flow := weakest(schedule.flows)):
        return None
    figures = [f"{flow.retries:,} {'retry' if flow.retries == 1 else 'retries'}"]
    if flow.misses_survived is not None:
        figures.append(f"survives {counted(flow.misses_survived, 'missed message')}")
    if flow.trips_per_day is not None:
        trips = figure_text(flow.trips_per_day)
        figures.append(f"at most {trips} trips a day if losses are independent")
    elif flow.miss_probability is not None:
        chance = figure_text(flow.miss_probability)
        figures.append(f"miss probability {chance} if losses are independent")
    return f"weakest is {flow.name}: {', '.join(figures)}"


def _timed(schedule: Schedule) -> list[ScheduledFlow]:
    return [flow for flow in schedule.flows if flow.admitted and flow.timed]
