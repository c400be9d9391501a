"""Tiny choices of loads, solved by trying every choice."""

import itertools
import random
from typing import NamedTuple

from fbc.planner.admission.constraints import CapacityConstraint, fits, loads_at, reward_at
from fbc.planner.admission.profiles import profile_of
from fbc.planner.topology.layout import topology_of
from tests import layouts


class LoadCase(NamedTuple):
    graph: list
    profiles: list
    constraints: list
    feasible: list
    best: int | None


def random_profiles(chance, count):
    """The flows of a point are a single number that tells profile, load and reward."""

    def choices(index):
        more = [(chance.randint(1, 7), chance.randint(1, 30)) for _ in range(chance.randint(0, 3))]
        return [(load, reward, [(index, load, reward)]) for load, reward in [(index % 2, 0), *more]]

    return [profile_of(choices(index)) for index in range(count)]


def every_choice(profiles):
    return itertools.product(*(range(len(profile.loads)) for profile in profiles))


def random_cases(count, layout=lambda chance: layouts.any_small(chance, 6), capacities=(3, 10)):
    """Each clique has a capacity in this range. Below 3, the required loads may not fit."""
    chance = random.Random(0)
    for _ in range(count):
        graph = layout(chance)
        profiles = random_profiles(chance, len(graph))
        constraints = [
            CapacityConstraint(c, chance.randint(*capacities))
            for c in topology_of(graph, [1] * len(graph)).cliques
        ]
        feasible = [
            points
            for points in every_choice(profiles)
            if fits(constraints, loads_at(profiles, points))
        ]
        best = max((reward_at(profiles, points) for points in feasible), default=None)
        yield LoadCase(graph, profiles, constraints, feasible, best)
