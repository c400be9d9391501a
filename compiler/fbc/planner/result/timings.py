"""The release and the delays that each timed flow ends up with."""

from fbc.planner.instance.timing import delays_in
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.shortening import timetable_of


def timings_by_name(schedule: PartialSchedule) -> dict[str, dict[str, int]]:
    """`release`, `jitter` and `worst_delay` of every timed flow that the schedule carries."""
    instance, found = schedule.instance, {}
    carried = set(schedule.flows()) if instance.loops else set()
    for loop in (loop for loop in instance.loops if loop.flows[0] in carried):
        timetable = timetable_of(schedule, loop)
        for flow, delays in zip(loop.flows, delays_in(loop, timetable), strict=True):
            release, worst = timetable.release, max(delays)
            timing = {"release": release, "jitter": worst - min(delays), "worst_delay": worst}
            found[instance.flows[flow].source.name] = timing
    return found
