"""Reward profiles: the best reward at each load, K(x), and the flows that earn it."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

_MOST_TABLE_ENTRIES = 1_000_000_000
"""Beyond this the exact knapsack would take seconds, and a greedy one stands in."""


class RewardProfile(NamedTuple):
    """Points of rising load and rising reward. The first holds only what is required."""

    loads: Sequence[int]
    rewards: Sequence[int]
    flows: Callable[[int], list[int]]
    """The optional flows admitted at a point."""
    error: int = 0
    """How far the true K(x) may lie above these points."""

    def best_within(self, load: int) -> int:
        """The last point that needs no more than `load`, or the first if none does."""
        return max(0, bisect_right(self.loads, load) - 1)

    def only(self, points: Sequence[int]) -> "RewardProfile":
        """The profile of just these points."""
        return RewardProfile(
            [self.loads[point] for point in points],
            [self.rewards[point] for point in points],
            lambda point: self.flows(points[point]),
            self.error,
        )

    def up_to(self, load: int) -> "RewardProfile":
        """The profile without the points above this load. The first always stays."""
        return self if self.loads[-1] <= load else self.only(range(self.best_within(load) + 1))

    def recounted(self, count: Callable[[int], int]) -> "RewardProfile":
        """The same choices with their loads counted anew, by a function that never falls."""
        loads = [count(load) for load in self.loads]
        distinct = list({load: point for point, load in enumerate(loads)}.values())
        return RewardProfile(loads, self.rewards, self.flows, self.error).only(distinct)

    def hull(self) -> list[int]:
        """The points on the concave envelope."""
        loads, rewards = self.loads, self.rewards
        corners: list[int] = []
        for point, (load, reward) in enumerate(zip(loads, rewards, strict=True)):
            while len(corners) > 1:
                first, second = corners[-2:]
                rise, run = rewards[second] - rewards[first], loads[second] - loads[first]
                if rise * (load - loads[first]) > (reward - rewards[first]) * run:
                    break
                corners.pop()
            corners.append(point)
        return corners


def profile_of(choices: Sequence[tuple[int, int, Sequence[int]]]) -> RewardProfile:
    """A profile of those (load, reward, flows) that no other beats."""
    kept: list[tuple[int, int, Sequence[int]]] = []
    for choice in sorted(choices, key=lambda choice: (choice[0], -choice[1])):
        if not kept or choice[1] > kept[-1][1]:
            kept.append(choice)
    loads, rewards, flows = zip(*kept, strict=True)
    return RewardProfile(loads, rewards, lambda point: list(flows[point]))


def combine(profiles: Sequence[RewardProfile], limit: int) -> RewardProfile:
    """The best ways to take a point of each profile, up to `limit`: a multiple-choice knapsack."""
    base_load = sum(profile.loads[0] for profile in profiles)
    room = max(0, min(limit, sum(profile.loads[-1] for profile in profiles)) - base_load)
    profiles = [profile.up_to(profile.loads[0] + room) for profile in profiles]
    error = sum(profile.error for profile in profiles)
    base_reward = sum(profile.rewards[0] for profile in profiles)
    if not room:
        firsts = [flow for profile in reversed(profiles) for flow in profile.flows(0)]
        return RewardProfile([base_load], [base_reward], lambda _: list(firsts), error)
    if sum(len(profile.loads) - 1 for profile in profiles) * room > _MOST_TABLE_ENTRIES:
        return _combine_greedily(profiles, room)

    best = np.zeros(room + 1, dtype=np.int64)
    improved = [_offer(best, profile) for profile in profiles]
    extras = [0, *(np.flatnonzero(best[1:] > best[:-1]) + 1).tolist()]

    def flows(point: int) -> list[int]:
        left, chosen = extras[point], []
        for profile, records in zip(reversed(profiles), reversed(improved), strict=True):
            taken = 0
            for option, record in enumerate(records, 1):
                rest = left - profile.loads[option] + profile.loads[0]
                if rest >= 0 and record[rest >> 3] >> (rest & 7) & 1:
                    taken = option
            left -= profile.loads[taken] - profile.loads[0]
            chosen += profile.flows(taken)
        return chosen

    loads = [base_load + extra for extra in extras]
    return RewardProfile(loads, (best[extras] + base_reward).tolist(), flows, error)


def _offer(best: np.ndarray, profile: RewardProfile) -> list[bytes]:
    """Lets `best` take one point of the profile; for each point, one bit per load where it won."""
    before = best.copy() if len(profile.loads) > 2 else best
    records = []
    for load, reward in zip(profile.loads[1:], profile.rewards[1:], strict=True):
        extra = load - profile.loads[0]
        offer = before[: len(best) - extra] + (reward - profile.rewards[0])
        held = best[extra:]
        records.append(np.packbits(offer > held, bitorder="little").tobytes())
        np.maximum(held, offer, out=held)
    return records


def _combine_greedily(profiles: Sequence[RewardProfile], room: int) -> RewardProfile:
    """Takes steps by falling reward per grant, which is never more than one step short."""
    steps = [
        (
            profile.loads[to] - profile.loads[start],
            profile.rewards[to] - profile.rewards[start],
            index,
            to,
        )
        for index, profile in enumerate(profiles)
        for start, to in pairwise(profile.hull())
    ]
    steps.sort(key=lambda step: Fraction(-step[1], step[0]))

    def flows(point: int) -> list[int]:
        reached = {index: to for _, _, index, to in steps[:point]}
        return [
            f
            for index, profile in enumerate(profiles)
            for f in profile.flows(reached.get(index, 0))
        ]

    loads = list(accumulate((s[0] for s in steps), initial=sum(m.loads[0] for m in profiles)))
    rewards = list(accumulate((s[1] for s in steps), initial=sum(m.rewards[0] for m in profiles)))
    error = max(step[1] for step in steps) + sum(profile.error for profile in profiles)
    return RewardProfile(loads, rewards, flows, error).up_to(loads[0] + room)
