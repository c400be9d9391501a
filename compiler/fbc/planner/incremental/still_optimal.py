"""Spares the search where the baseline can be kept, and no schedule could earn more."""

from fbc.planner.incremental.baseline import Baseline
from fbc.planner.incremental.replan import plan_around
from fbc.planner.instance.instance import Instance
from fbc.planner.search.afresh import FreshPlan
from fbc.planner.search.result import Result
from fbc.planner.search.strategies.admission import best_loads
from fbc.planner.search.trace import Trace


def still_optimal(baseline: Baseline, instance: Instance, trace: Trace) -> Result | None:
    """What `plan_around` would give, if counting proves that optimal.

    A fresh plan could then only supply the same bound. The baseline's own is never trusted.
    """
    if not baseline.may_be_optimal or instance.options.admission != "auto":
        return None
    optional = frozenset(n for n, flow in enumerate(instance.flows) if not flow.required)
    kept = plan_around(
        baseline, instance, FreshPlan(Result(instance.reward(optional)), optional), trace
    )
    if kept.status == "feasible":
        counted = best_loads(instance, instance.topology.cliques, instance.meter())
        kept = kept.with_bound(counted.bound)
    return kept if kept.status == "optimal" else None
