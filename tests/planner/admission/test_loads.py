"""Each way of choosing loads, against trying every choice."""

import random

import pytest

from fbc.planner.admission import profiles as knapsack
from fbc.planner.admission.constraints import CapacityConstraint, fits, loads_at, reward_at
from fbc.planner.admission.elimination import best_points
from fbc.planner.admission.profiles import combine, profile_of
from fbc.planner.meter import Budget
from tests.planner.admission.load_cases import every_choice, random_cases, random_profiles


@pytest.mark.parametrize("greedily", [False, True])
def test_a_combined_profile_is_within_its_error_of_the_best_at_every_load(greedily, monkeypatch):
    if greedily:
        monkeypatch.setattr(knapsack, "_MOST_TABLE_ENTRIES", 0)
    chance = random.Random(1)
    for _ in range(150):
        profiles = random_profiles(chance, 5)
        combined = combine(profiles, 16)
        assert greedily or combined.error == 0
        totals = [
            (sum(loads_at(profiles, p)), reward_at(profiles, p)) for p in every_choice(profiles)
        ]
        for limit in range(combined.loads[0], 17):
            point = combined.best_within(limit)
            best = max(reward for load, reward in totals if load <= limit)
            assert best - combined.error <= combined.rewards[point] <= best
            taken, loads, rewards = zip(*combined.flows(point), strict=True)
            assert sorted(taken) == [0, 1, 2, 3, 4]
            assert (sum(loads), sum(rewards)) == (combined.loads[point], combined.rewards[point])


def test_elimination_is_exact_in_any_order():
    for graph, profiles, constraints, _, best in random_cases(200):
        for order in (None, range(len(graph))):
            points = best_points(profiles, constraints, order, Budget(1000))
            assert fits(constraints, loads_at(profiles, points))
            assert reward_at(profiles, points) == best


def test_elimination_declines_a_table_beyond_its_budget():
    profiles = [profile_of([(load, load, ()) for load in range(100)])] * 6
    assert (
        best_points(profiles, [CapacityConstraint(tuple(range(6)), 100)], None, Budget(1000))
        is None
    )
