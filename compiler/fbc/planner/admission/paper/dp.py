"""`admission: dp`, the paper's Opt: the dynamic program of (19) and (20), as written.

It keeps one set of flows per reward, the one whose largest C1 row is smallest. With three
cells or more that can be the wrong one to extend, so this is a heuristic.
"""

import math
from collections.abc import Mapping

import numpy as np

from fbc.planner.admission.paper.too_slow import TooSlowError
from fbc.planner.instance.instance import Instance

_STEPS = 600_000_000
_LARGEST_TABLE = 30_000_000
_INFINITY = 1 << 30
"""The size of the empty set, in (15)."""


def dp(instance: Instance) -> list[int]:
    """The optional flows to admit."""
    rewards = {index: flow.reward for index, flow in enumerate(instance.flows) if flow.reward}
    return best_set(instance, rewards)


def best_set(instance: Instance, rewards: Mapping[int, int]) -> list[int]:
    """S(J, r*) of (21). What is required counts towards every set's size."""
    graph = instance.graph
    unit = math.gcd(*rewards.values()) or 1
    values = {flow: reward // unit for flow, reward in rewards.items() if reward}
    entries = (sum(values.values()) + 1) * len(graph)
    if entries > _LARGEST_TABLE or entries * len(values) > _STEPS * instance.options.effort:
        raise TooSlowError(instance)

    def rows_of(cell: int) -> list[int]:
        return [cell, *(other for other in graph[cell] if other > cell)]

    sizes = np.full((sum(values.values()) + 1, len(graph)), _INFINITY, dtype=np.int64)
    sizes[0] = 0
    for cell, load in enumerate(instance.required_loads):
        sizes[0, rows_of(cell)] += load
    norms, reached, extended = sizes.max(axis=1), 1, {}
    for flow, value in values.items():
        demand = instance.demand((flow,))
        larger = sizes[:reached].copy()
        larger[:, rows_of(demand.cell)] += (
            _INFINITY if demand.service.hopeless else min(demand.count, _INFINITY)
        )
        larger_norms = larger.max(axis=1)
        wins = larger_norms < norms[value : value + reached]  # (20); a tie keeps the older set
        sizes[value : value + reached][wins] = larger[wins]
        norms[value : value + reached][wins] = larger_norms[wins]
        extended[flow] = wins
        reached += value

    reward = int(np.flatnonzero(norms <= instance.frame.capacity).max(initial=0))  # (21)
    chosen = []
    for flow, value in reversed(values.items()):
        if 0 <= reward - value < len(extended[flow]) and extended[flow][reward - value]:
            chosen.append(flow)
            reward -= value
    return chosen
