"""Each way of choosing loads, against trying every choice."""

import itertools
import random

import pytest

from fbc.planner.admission import profiles as knapsack
from fbc.planner.admission.blocks import improve_by_blocks
from fbc.planner.admission.constraints import CapacityConstraint, fits, loads_at, reward_at
from fbc.planner.admission.elimination import best_points
from fbc.planner.admission.lagrangian import price
from fbc.planner.admission.load_programs import solve_over_rows
from fbc.planner.admission.profiles import combine, menu_of
from fbc.planner.topology.layout import survey
from tests import layouts


def random_menus(chance, count):
    """The flows of a point are a single number that tells menu, load and reward."""

    def choices(index):
        more = [(chance.randint(1, 7), chance.randint(1, 30)) for _ in range(chance.randint(0, 3))]
        return [(load, reward, [(index, load, reward)]) for load, reward in [(index % 2, 0), *more]]

    return [menu_of(choices(index)) for index in range(count)]


def every_choice(menus):
    return itertools.product(*(range(len(menu.loads)) for menu in menus))


def random_cases(count):
    chance = random.Random(0)
    for _ in range(count):
        graph = layouts.any_small(chance, 6)
        menus = random_menus(chance, len(graph))
        rows = [
            CapacityConstraint(c, chance.randint(3, 10))
            for c in survey(graph, [1] * len(graph)).cliques
        ]
        feasible = [points for points in every_choice(menus) if fits(rows, loads_at(menus, points))]
        yield graph, menus, rows, feasible, max(reward_at(menus, points) for points in feasible)


@pytest.mark.parametrize("greedily", [False, True])
def test_a_combined_menu_is_within_its_error_of_the_best_at_every_load(greedily, monkeypatch):
    if greedily:
        monkeypatch.setattr(knapsack, "_MOST_TABLE_ENTRIES", 0)
    chance = random.Random(1)
    for _ in range(150):
        menus = random_menus(chance, 5)
        combined = combine(menus, 16)
        assert greedily or combined.error == 0
        totals = [(sum(loads_at(menus, p)), reward_at(menus, p)) for p in every_choice(menus)]
        for limit in range(combined.loads[0], 17):
            point = combined.best_within(limit)
            best = max(reward for load, reward in totals if load <= limit)
            assert best - combined.error <= combined.rewards[point] <= best
            taken, loads, rewards = zip(*combined.flows(point), strict=True)
            assert sorted(taken) == [0, 1, 2, 3, 4]
            assert (sum(loads), sum(rewards)) == (combined.loads[point], combined.rewards[point])


def test_elimination_is_exact_in_any_order():
    for graph, menus, rows, _, best in random_cases(200):
        for order in (None, range(len(graph))):
            points = best_points(menus, rows, order, 10**6)
            assert fits(rows, loads_at(menus, points))
            assert reward_at(menus, points) == best


def test_elimination_declines_a_table_beyond_its_budget():
    menus = [menu_of([(load, load, ()) for load in range(100)])] * 6
    assert best_points(menus, [CapacityConstraint(tuple(range(6)), 100)], None, 10**6) is None


def test_prices_bound_every_choice_and_rule_out_only_points_that_cannot_win():
    for _, menus, rows, feasible, best in random_cases(100):
        prices = price(menus, rows)
        assert prices.bound >= best
        for points in (points for points in feasible if reward_at(menus, points) > best - 5):
            assert all(
                p in prices.could_beat(best - 5 - prices.unit, c) for c, p in enumerate(points)
            )


def test_the_integer_program_and_blocks_reach_the_best_of_a_small_case():
    for graph, menus, rows, _, best in random_cases(40):
        solved = solve_over_rows(menus, rows, 1000)
        assert reward_at(menus, solved.points) == solved.outcome.bound == best
        points = improve_by_blocks(menus, rows, graph, [0] * len(menus), 5)
        assert fits(rows, loads_at(menus, points))
        assert reward_at(menus, points) == best
