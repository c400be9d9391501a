"""Fits a changed plant around its running schedule, touching as few cells as it can."""

from fbc.planner.incremental.attempt import Attempt, Rest
from fbc.planner.incremental.baseline import Baseline
from fbc.planner.incremental.running_loops import (
    with_delays_held,
    with_releases_held,
)
from fbc.planner.instance.counting import counting_conflicts
from fbc.planner.instance.instance import Instance
from fbc.planner.meter import Meter
from fbc.planner.parameters import Parameters
from fbc.planner.search.afresh import FreshPlan
from fbc.planner.search.result import Result
from fbc.planner.search.trace import Step, Trace
from fbc.planner.slots.partial_schedule import PartialSchedule


def plan_around(baseline: Baseline, instance: Instance, fresh: FreshPlan, trace: Trace) -> Result:
    """A schedule as like the baseline as was found, or where none is, the `fresh` result."""
    runs = any(flow.source.name in baseline.running for flow in instance.flows)
    is_new = not runs and not any(cell.source.name in baseline.cells for cell in instance.cells)
    if is_new or fresh.result.status == "infeasible":
        return fresh.result
    trace.progress("planning: keeping the baseline")
    meter, schedule, rest = instance.meter(), None, Rest(instance, fresh.fillers)
    # A loop may get slower before a running flow is dropped. Its release changes last of all.
    held = with_releases_held(instance, baseline)
    for strict in with_delays_held(held, baseline):
        brief = meter.scaled(Parameters.trial_effort)
        schedule = schedule or _replanned(strict, baseline, rest, brief, gently=True)
    for looser in dict.fromkeys((held, instance)):
        schedule = schedule or _replanned(looser, baseline, rest, meter)
    gain = "kept what it could" if schedule else "could not be kept"
    trace.log(Step("baseline", meter.spent, gain))
    return Result(fresh.result.bound, schedule, schedule.reward()) if schedule else fresh.result


def _replanned(
    instance: Instance,
    baseline: Baseline,
    rest: Rest,
    meter: Meter,
    gently: bool = False,
) -> PartialSchedule | None:
    """A schedule of this instance around the baseline, or None if none was found."""
    if instance.loops and counting_conflicts(instance):
        return None
    attempt = Attempt(instance, baseline, meter, gently)
    schedule = attempt.run(rest)
    if not attempt.rerouted:
        return schedule
    # A vehicle on a new route may give way or keep its grants. Either can disturb less.
    kept = Attempt(instance, baseline, meter, gently, keep_rerouted=True).run(rest)
    return min(filter(None, (schedule, kept)), key=baseline.devices_changed, default=None)
