"""Runs the strategies in order: first for any schedule, and then for the most reward."""

from collections.abc import Sequence
from itertools import islice

from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.counting import counting_conflicts
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.variants import considering, restrictions
from fbc.planner.parameters import Parameters
from fbc.planner.search import strategies
from fbc.planner.search.result import Result
from fbc.planner.search.strategies.admission import best_loads
from fbc.planner.search.strategy import Strategy
from fbc.planner.search.trace import Step, Trace, gain_between
from fbc.planner.slots.insertion import transplanted


def solve(instance: Instance, trace: Trace) -> Result:
    """The best that the strategies can do for an instance in which counting finds no conflict.

    Less freedom often makes a search easier. So where the result is poor, they also run on
    restrictions of the instance, and a plant never does much worse than one of those.
    """
    result = _search(strategies.FEASIBILITY, instance, trace)
    most = instance.meter().limit(Parameters.restrictions)
    for name, restricted in islice(restrictions(instance), most):
        if result.close_enough or result.status == "infeasible":
            break
        if not _could_do_better(restricted, result):
            continue
        within = trace.within(f"with {name}")
        if found := _search(strategies.FEASIBILITY, restricted, within).incumbent:
            result = result.with_schedule(transplanted(found, instance))
    if result.status != "unknown":
        return result
    quick = _search(strategies.LAST_RESORT, instance, trace)
    return quick if quick.incumbent else result


def run(listed: Sequence[Strategy], instance: Instance, result: Result, trace: Trace) -> Result:
    """Hands the result from one strategy to the next, until something is proved."""
    for strategy in listed:
        if result.status in ("optimal", "infeasible"):
            break
        if strategy.supports(instance):
            trace.progress(f"planning: {strategy.name}")
            before, meter = result, instance.meter()
            result = strategy.run(instance, before, meter)
            assert result.incumbent is before.incumbent or not _lacking(instance, result), (
                f"strategy '{strategy.name}' left out required flows {_lacking(instance, result)}"
            )
            if meter.spent or result is not before:
                trace.log(Step(strategy.name, meter.spent, gain_between(before, result)))
    return result


def _lacking(instance: Instance, result: Result) -> list[int]:
    """The required flows that the incumbent does not carry."""
    carried = set(result.incumbent.flows() if result.incumbent else ())
    return [flow for flows in instance.required_in for flow in flows if flow not in carried]


def _search(first: Sequence[Strategy], instance: Instance, trace: Trace) -> Result:
    everything = instance.reward(instance.candidates)
    required = run(first, considering(instance, ()), Result(bound=0), trace)
    if required.incumbent is None:
        return Result(everything, conflict=required.conflict or Conflict("undecided", [0]))
    start = Result(everything, transplanted(required.incumbent, instance))
    return run(strategies.OPTIMISATION, instance, start, trace)


def _could_do_better(restricted: Instance, result: Result) -> bool:
    if counting_conflicts(restricted):
        return False
    ceiling = best_loads(restricted, restricted.topology.cliques, restricted.meter()).bound
    return result.incumbent is None or result.reward < ceiling * Parameters.close_enough
