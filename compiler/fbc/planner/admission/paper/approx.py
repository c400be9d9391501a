"""`admission: approx`, the paper's Aprx: `dp` on rewards rounded down to multiples of εR/J.

Since `dp` is a heuristic, the paper's guarantee of 1 - ε does not hold.
"""

from fbc.planner.admission.paper.dp import best_set
from fbc.planner.instance.instance import Instance


def approx(instance: Instance) -> list[int]:
    """The optional flows to admit."""
    rewards = {index: flow.reward for index, flow in enumerate(instance.flows) if flow.reward}
    if not rewards:
        return []
    step = instance.options.epsilon * max(rewards.values()) / len(rewards)
    return best_set(instance, {flow: reward // step for flow, reward in rewards.items()})
