"""The release and the delays that each timed flow ends up with."""

from fbc.planner.instance.timing import spans_used
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.shortening import timetable_of


def timings_by_name(schedule: PartialSchedule) -> dict[str, dict[str, int]]:
    """`release`, `jitter` and `worst_delay` of every timed flow that the schedule carries."""
    instance, found = schedule.instance, {}
    carried = set(schedule.flows()) if instance.loops else set()
    for loop in (loop for loop in instance.loops if loop.flows[0] in carried):
        release, pairs = timetable_of(schedule, loop)
        for flow, stage, own in zip(loop.flows, loop.stages, pairs, strict=True):
            delays = [span.closes for span in spans_used(stage.messages, release, own)]
            worst = max(delays)
            timing = {"release": release, "jitter": worst - min(delays), "worst_delay": worst}
            found[instance.flows[flow].source.name] = timing
    return found
