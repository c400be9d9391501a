"""Plans one part from nothing, by the admission method that the plant asks for."""

from dataclasses import replace
from typing import NamedTuple

from fbc.planner.admission.paper import METHODS
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.variants import considering
from fbc.planner.search.driver import solve
from fbc.planner.search.result import Result
from fbc.planner.search.trace import Step, Trace, gain_between
from fbc.planner.slots.finishing import finish
from fbc.planner.slots.insertion import transplanted


class FreshPlan(NamedTuple):
    """The result, and the optional flows that the method allows into any room that is left."""

    result: Result
    fillers: frozenset[int] = frozenset()


def plan_afresh(instance: Instance, trace: Trace) -> FreshPlan:
    """Searches, and then lays the best schedule out as `placement` asks."""
    method = instance.options.admission
    chosen = instance.candidates if method == "auto" else METHODS[method](instance)
    if chosen is None:
        return FreshPlan(Result(0, conflict=Conflict("layout", instance.vertices)))
    result = solve(considering(instance, set(chosen)), trace)
    if method == "exhaustive":
        result = replace(result, bound=instance.reward(chosen))
    elif method != "auto" and result.status != "infeasible":
        result = replace(result, bound=solve(instance, trace.within("for the bound")).bound)
    worthless = (index for index, flow in enumerate(instance.flows) if flow.reward == 0)
    fillers = frozenset([*chosen, *worthless])
    if result.incumbent is None:
        return FreshPlan(result, fillers)
    meter = instance.meter()
    schedule = finish(transplanted(result.incumbent, instance), fillers, meter)
    finished = Result(result.bound, schedule, schedule.reward())
    more = finished.reward > result.reward
    gain = gain_between(result, finished) if more else f"grants {instance.options.placement}"
    trace.log(Step("finishing", meter.spent, gain))
    return FreshPlan(finished, fillers)
