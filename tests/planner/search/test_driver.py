"""What the driver demands of a strategy."""

import pytest

from fbc.planner import plan
from fbc.planner.search import strategies
from fbc.planner.search.strategy import Strategy
from fbc.planner.slots.partial_schedule import PartialSchedule
from tests import layouts
from tests.plants import flow, plant


@pytest.mark.parametrize("listed", ["FEASIBILITY", "OPTIMISATION"])
def test_a_strategy_that_leaves_out_a_required_flow_is_named(monkeypatch, listed):
    def forget(instance, result, meter):
        return result.with_schedule(PartialSchedule(instance))

    monkeypatch.setattr(strategies, listed, [Strategy("forgetful", forget)])
    flows = [flow(0, 10, 1), flow(1, 10, 1, reward=1)]
    with pytest.raises(AssertionError, match=r"'forgetful' left out required flows \[0\]"):
        plan(plant(layouts.ring(5), 10, 1, flows))
