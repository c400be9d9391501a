"""Improves the incumbent flow by flow, where counting promised more than the slots gave."""

import math

from fbc.planner.instance.instance import Instance
from fbc.planner.meter import Meter
from fbc.planner.parameters import Parameters
from fbc.planner.search.result import Result
from fbc.planner.search.strategy import Strategy
from fbc.planner.slots.exchanges import exchange_flows


def _exchange(instance: Instance, result: Result, meter: Meter) -> Result:
    if result.close_enough:
        return result
    assert result.incumbent is not None
    result = result.with_schedule(result.incumbent)
    assert result.incumbent is not None
    goal, budget = (
        math.ceil(result.bound * Parameters.close_enough),
        meter.budget(Parameters.exchanges),
    )
    return result.with_schedule(exchange_flows(result.incumbent, goal, budget))


EXCHANGES = Strategy("exchanges", _exchange, lambda instance: not instance.options.require_c1)
