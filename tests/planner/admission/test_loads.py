"""Each way of choosing loads, against trying every choice."""

import itertools
import random

import pytest

from fbc.planner.admission import profiles as knapsack
from fbc.planner.admission.constraints import CapacityConstraint, fits, loads_at, reward_at
from fbc.planner.admission.elimination import best_points
from fbc.planner.admission.lagrangian import price
from fbc.planner.admission.load_program import solve_loads
from fbc.planner.admission.profiles import combine, profile_of
from fbc.planner.meter import Budget
from fbc.planner.topology.layout import topology_of
from tests import layouts


def random_profiles(chance, count):
    """The flows of a point are a single number that tells profile, load and reward."""

    def choices(index):
        more = [(chance.randint(1, 7), chance.randint(1, 30)) for _ in range(chance.randint(0, 3))]
        return [(load, reward, [(index, load, reward)]) for load, reward in [(index % 2, 0), *more]]

    return [profile_of(choices(index)) for index in range(count)]


def every_choice(profiles):
    return itertools.product(*(range(len(profile.loads)) for profile in profiles))


def random_cases(count):
    chance = random.Random(0)
    for _ in range(count):
        graph = layouts.any_small(chance, 6)
        profiles = random_profiles(chance, len(graph))
        constraints = [
            CapacityConstraint(c, chance.randint(3, 10))
            for c in topology_of(graph, [1] * len(graph)).cliques
        ]
        feasible = [
            points
            for points in every_choice(profiles)
            if fits(constraints, loads_at(profiles, points))
        ]
        yield (
            graph,
            profiles,
            constraints,
            feasible,
            max(reward_at(profiles, points) for points in feasible),
        )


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


def test_prices_bound_every_choice_and_rule_out_only_points_that_cannot_win():
    for _, profiles, constraints, feasible, best in random_cases(100):
        prices = price(profiles, constraints)
        assert prices.bound >= best
        for points in (points for points in feasible if reward_at(profiles, points) > best - 5):
            assert all(
                p in prices.could_beat(best - 5 - prices.unit, c) for c, p in enumerate(points)
            )


def test_the_load_program_reaches_the_best_of_a_small_case():
    for _, profiles, constraints, _, best in random_cases(40):
        outcome, points = solve_loads(profiles, constraints, Budget(1000))
        assert reward_at(profiles, points) == outcome.bound == best
        assert fits(constraints, loads_at(profiles, points))
