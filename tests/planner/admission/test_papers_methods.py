import random
from fractions import Fraction

import pytest

from fbc.model.diagnostics import InputError, RefusedError
from fbc.planner import plan
from fbc.planner.admission.paper.exhaustive import partial_validate_schedule
from tests import brute_force, layouts
from tests.benchmarks.workloads import oversubscribed
from tests.plants import (
    admitted,
    flow,
    papers_example,
    planned,
    plant,
    random_counts_plant,
    with_options,
)


@pytest.mark.parametrize("method", ["auto", "exhaustive", "dp", "approx"])
def test_every_method_finds_the_optimum_of_the_papers_example(method):
    """For `approx`, Table II prints 160, which does not follow from the algorithm."""
    schedule = planned(papers_example(admission=method))
    assert admitted(schedule) == ["2", "3", "4", "8", "9"]
    assert (schedule.admission.reward, schedule.admission.bound) == (177_000, 177_000)


def test_packed_gives_table_two_pair_for_pair():
    schedule = planned(papers_example(placement="packed"))
    assert [[grant[:3] for grant in cell.grants] for cell in schedule.cells] == [
        [(0, 1, "2"), (0, 2, "2"), (1, 1, "2"), (1, 2, "3"), (2, 1, "3")],
        [(2, 2, "4")],
        [(0, 1, "9"), (0, 2, "9"), (1, 1, "8"), (1, 2, "8")],
    ]


@pytest.mark.parametrize(
    ("method", "reward"), [("auto", 6), ("exhaustive", 6), ("dp", 3), ("approx", 3)]
)
def test_the_dynamic_program_misses_the_optimum_of_three_cells(method, reward):
    flows = [flow(cell, 2, size, reward=3) for cell, size in enumerate((2, 1, 2))]
    admission = planned(plant(layouts.chain(3), 2, 1, flows, admission=method)).admission
    assert (admission.reward, admission.bound) == (reward * 1000, 6000)


def test_in_one_cell_dp_is_exact_and_approx_keeps_its_guarantee():
    chance = random.Random(0)
    for _ in range(30):
        flows = [flow(0, 20, chance.randint(1, 9), chance.randint(1, 99)) for _ in range(8)]
        best = planned(plant([()], 20, 1, flows)).admission.reward
        assert planned(plant([()], 20, 1, flows, admission="dp")).admission.reward == best
        rough = plant([()], 20, 1, flows, admission="approx", epsilon=Fraction(1, 2))
        assert best / 2 <= planned(rough).admission.reward <= best


def test_exhaustive_agrees_with_brute_force():
    for seed in range(60):
        some_plant = random_counts_plant(random.Random(seed), admission="exhaustive")
        if some_plant.superframe.capacity <= 4:
            try:
                reward = planned(some_plant).admission.reward
            except RefusedError:
                reward = None
            assert reward == brute_force.best_reward(some_plant)


def test_partial_validation_fails_a_jammed_or_a_short_cell():
    graph = layouts.chain(3)
    assert partial_validate_schedule([(0,), (1,), (0,)], graph, [1, 1, 1])
    assert not partial_validate_schedule([(0,), (0,)], graph, [1, 1, 1])
    assert not partial_validate_schedule([(0,), ()], graph, [1, 1, 1])


@pytest.mark.parametrize("method", ["exhaustive", "dp", "approx"])
def test_a_large_plant_is_refused_with_a_pointer_to_auto(method):
    large = oversubscribed(layouts.chain(100), 30, random.Random(0))
    with pytest.raises(InputError) as refusal:
        plan(with_options(large, admission=method))
    (found,) = refusal.value.diagnostics
    assert found.code == "method-too-slow"
    assert "auto" in found.hint
