"""`admission: approx`, the paper's Aprx: `dp` on rewards rounded down to multiples of εR/J.

Since `dp` is a heuristic, the paper's guarantee of 1 - ε does not hold.
"""

from fbc.planner.admission.paper.dp import best_set
from fbc.planner.instance.demands import Traffic


def approx(traffic: Traffic) -> list[int]:
    """The optional flows to admit."""
    plant = traffic.plant
    rewards = {index: flow.reward for index, flow in enumerate(plant.flows) if flow.reward}
    if not rewards:
        return []
    step = plant.options.epsilon * max(rewards.values()) / len(rewards)
    return best_set(traffic, {flow: reward // step for flow, reward in rewards.items()})
