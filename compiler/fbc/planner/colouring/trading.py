"""Lets neighbours trade colours where not every wish could be met."""

import random
from collections.abc import Sequence

from fbc.planner.admission.profiles import RewardProfile
from fbc.planner.bitsets import first_n, lowest, union
from fbc.planner.meter import Budget
from fbc.planner.topology.graph import Graph

_ROUNDS = 12
"""Later rounds gain next to nothing."""


def trade(
    graph: Graph,
    profiles: Sequence[RewardProfile],
    colours: int,
    shares: Sequence[int],
    budget: Budget,
) -> list[int]:
    """Better shares: each two neighbours in turn split what only they compete for, at best."""
    held, least = list(shares), [profile.loads[0] for profile in profiles]
    chance = random.Random(0)
    edges = [(a, b) for a, others in enumerate(graph) for b in others if a < b]

    def open_to(cell: int, rival: int) -> int:
        return first_n(colours) & ~union([held[other] for other in graph[cell] if other != rival])

    for _ in range(_ROUNDS):
        if not budget:
            break
        budget.spend(len(edges))
        chance.shuffle(edges)
        for a, b in edges:
            for_a, for_b = open_to(a, b), open_to(b, a)
            shared = for_a & for_b
            load_a, load_b = _best_split(
                (profiles[a], profiles[b]),
                (max(least[a], (for_a | for_b).bit_count() - for_b.bit_count()), least[b]),
                (for_a.bit_count(), for_b.bit_count()),
                (for_a | for_b).bit_count(),
            )
            held[a] = _take(for_a & ~shared, shared, max(load_a, least[a]))
            held[b] = _take(for_b & ~shared, shared & ~held[a], max(load_b, least[b]))
    return held


def _best_split(
    profiles: tuple[RewardProfile, RewardProfile],
    least: tuple[int, int],
    most: tuple[int, int],
    total: int,
) -> tuple[int, int]:
    first, second = profiles
    splits = []
    for point in range(
        first.best_within(least[0]), first.best_within(min(most[0], total - least[1])) + 1
    ):
        other = second.best_within(min(most[1], total - max(first.loads[point], least[0])))
        loads = first.loads[point], second.loads[other]
        splits.append((first.rewards[point] + second.rewards[other], -sum(loads), loads))
    return max(splits)[2]


def _take(preferred: int, further: int, count: int) -> int:
    taken = lowest(preferred, count)
    return taken | lowest(further, count - taken.bit_count())
