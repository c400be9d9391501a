"""Plans a plant: the planner's steps, in order."""

from collections.abc import Callable, Sequence
from functools import partial

from fbc.clocks import needs_settling
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Plant
from fbc.model.schedule import Schedule
from fbc.planner.admission.paper.too_slow import TooSlowError
from fbc.planner.beacon_choice import FailureAroundBeacons, plan_with_beacons
from fbc.planner.incremental.baseline import baseline_of, in_channel_order_of
from fbc.planner.incremental.replan import plan_around
from fbc.planner.incremental.still_optimal import still_optimal
from fbc.planner.infeasibility.leeway import Leeway
from fbc.planner.infeasibility.refusal import Failure, refusal
from fbc.planner.instance.counting import counting_conflicts
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowering import lower
from fbc.planner.instance.variants import parts
from fbc.planner.result.assembly import assemble
from fbc.planner.result.remarks import cost_of_baseline, rejections, stretched_loops, tries_at_once
from fbc.planner.search.afresh import FreshPlan, plan_afresh
from fbc.planner.search.trace import Step, Trace

_SILENT = Trace()


def plan(
    plant: Plant,
    baseline: Schedule | None = None,
    trace: Trace = _SILENT,
    leeway: Callable[[Plant], Leeway] = Leeway,
) -> tuple[Schedule, list[Diagnostic]]:
    """The schedule, and remarks on it. If the required traffic does not fit, raises the report."""
    outcome = attempt(plant, baseline, trace)
    if isinstance(outcome, Failure):
        trace.progress("looking for mends")
        error = refusal(outcome, leeway(plant))
        if isinstance(outcome, FailureAroundBeacons):
            error = type(error)(map(outcome.qualified, error.diagnostics))
        raise error
    return outcome


def attempt(
    plant: Plant, baseline: Schedule | None = None, trace: Trace = _SILENT
) -> tuple[Schedule, list[Diagnostic]] | Failure:
    """The same, but a failure comes back as it is, without the cost of finding mends."""
    steps = partial(_steps, trace=trace)
    if needs_settling(plant):
        return plan_with_beacons(plant, baseline, steps)
    return steps(plant, baseline)


def _steps(
    plant: Plant, baseline: Schedule | None, trace: Trace
) -> tuple[Schedule, list[Diagnostic]] | Failure:
    # 1. Lower the plant to demands on a conflict graph, and split that into its connected parts.
    # A spec that only reorders its channels must not move the columns of the baseline's tables.
    plant = in_channel_order_of(baseline, plant)
    instances = parts(lower(plant))

    # 2. Refuse at once whatever counting shows to be too much.
    if counted := {part: found for part in instances if (found := counting_conflicts(part))}:
        trace.log(Step("counting", {}, "found required traffic that does not fit"))
        return Failure(instances, counted, [part for part in instances if part not in counted])

    # 3. Search each part: for a schedule of the required traffic, and then for the most reward.
    # `running` is what the devices run now, matched to this plant; empty without a baseline.
    running = baseline_of(plant, baseline)
    traces = {part: _trace_of(part, instances, trace) for part in instances}
    kept = {part: still_optimal(running, part, traces[part]) for part in instances}
    try:
        fresh = [FreshPlan(r) if r else plan_afresh(part, traces[part]) for part, r in kept.items()]
    except TooSlowError as error:
        # One of the paper's methods gave up. Only the plant knows the line that asked for it.
        raise error.as_input_error(plant) from None
    results = [found.result for found in fresh]

    # 4. With a baseline, keep its grants instead, and move as few cells as will do.
    if baseline is not None:
        results = [
            kept[part] or plan_around(running, part, found, traces[part])
            for part, found in zip(instances, fresh, strict=True)
        ]
    if stuck := {
        part: [r.conflict] for part, r in zip(instances, results, strict=True) if r.conflict
    }:
        return Failure(instances, stuck)

    # 5. Write the parts down as one Schedule, with its delays, and say what was left out.
    schedule, remarks = assemble(plant, results, running.cells)
    remarks += cost_of_baseline(plant, results, [found.result for found in fresh])
    remarks += stretched_loops(plant, schedule, running.untouched)
    return schedule, remarks + tries_at_once(plant, schedule) + rejections(plant, schedule)


def _trace_of(part: Instance, instances: Sequence[Instance], trace: Trace) -> Trace:
    return trace.within(f"around {part.cells[0].source.name}") if len(instances) > 1 else trace
