"""No verdict, reward or bound contradicts brute force."""

import random
from dataclasses import replace

import pytest

from fbc.model.diagnostics import RefusedError
from fbc.planner import plan
from tests import brute_force, layouts
from tests.benchmarks.workloads import oversubscribed
from tests.plants import (
    admitted,
    flow,
    planned,
    plant,
    random_counts_plant,
    random_radio_plant,
    random_vehicle_plant,
    with_options,
)


@pytest.mark.parametrize("make", [random_counts_plant, random_radio_plant, random_vehicle_plant])
@pytest.mark.parametrize("placement", ["spread", "packed"])
def test_small_plants_get_the_verdict_and_reward_of_brute_force(make, placement):
    for seed in range(150):
        small = make(random.Random(f"{placement} {seed}"), placement=placement)
        if (best := brute_force.best_reward(small)) is None:
            with pytest.raises(RefusedError) as refusal:
                plan(small)
            assert all(found.data["proven"] for found in refusal.value.diagnostics)
        else:
            admission = planned(small).admission
            assert (admission.reward, admission.bound) == (best, best), seed


def test_an_odd_ring_earns_less_than_its_cliques_allow():
    flows = [flow(cell, 40, 10, reward=1) for cell in range(5) for _ in range(2)]
    admission = planned(plant(layouts.ring(5), 40, 1, flows)).admission
    assert (admission.reward, admission.bound) == (8000, 8000)


@pytest.mark.parametrize(
    "graph", [layouts.chain(25, 1), layouts.chain(25, 2), layouts.tree(25, random.Random(0))]
)
def test_chordal_layouts_get_one_proved_optimum_in_any_order(graph):
    listed = oversubscribed(graph, 25, random.Random(1), heaviest=8)
    names = random.Random(2).sample(range(25), 25)
    edges = [(names[a], names[b]) for a, b in layouts.edges_of(graph)]
    flows = [replace(one, cell=names[one.cell]) for one in listed.flows]
    first, second = planned(listed), planned(plant(layouts.from_edges(25, edges), 100, 3, flows))
    assert first.admission.optimal
    assert first.admission == second.admission
    assert len(admitted(first)) < len(flows)


def test_the_bound_holds_when_the_budget_forces_the_cheap_methods():
    large = oversubscribed(layouts.chain(12, 2), 25, random.Random(3), heaviest=8)
    best = planned(large).admission
    hurried = planned(with_options(large, effort=large.options.effort / 100_000)).admission
    assert best.optimal
    assert 0.95 * best.reward < hurried.reward <= best.reward < hurried.bound


def test_a_grid_comes_close_and_leaves_out_no_flow_that_would_fit():
    grid = oversubscribed(layouts.hexagonal(4, 4), 25, random.Random(4), heaviest=8)
    schedule = planned(grid)
    assert schedule.admission.reward >= 0.99 * schedule.admission.bound
    cells = {cell.name: cell for cell in schedule.cells}
    for entry in (entry for entry in schedule.flows if not entry.admitted):
        around = [entry.cell, *cells[entry.cell].neighbours]
        taken = {grant[:2] for name in around for grant in cells[name].grants}
        assert entry.size * 100 / entry.period > 300 - len(taken)
        assert entry.cell in entry.reason


def test_a_flow_without_reward_takes_only_room_that_is_left():
    flows = [flow(0, 4, 3, reward=0), flow(0, 4, 2, reward=1), flow(0, 4, 2, reward=0)]
    assert admitted(planned(plant([()], 4, 1, flows))) == ["f1", "f2"]


def test_separate_parts_add_up():
    graph = layouts.from_edges(4, [(0, 2), (1, 3)])
    schedule = planned(plant(graph, 2, 1, [flow(cell, 1, reward=cell + 1) for cell in range(4)]))
    assert admitted(schedule) == ["f2", "f3"]
    assert schedule.admission.bound == 7000


def test_require_c1_admits_only_what_passes_it_and_keeps_the_true_bound():
    graph = layouts.from_edges(3, [(0, 2), (1, 2)])
    flows = [flow(0, 1, reward=2), flow(1, 1, reward=3)]
    free, held = (planned(plant(graph, 2, 1, flows, require_c1=on)) for on in (False, True))
    assert (free.admission.reward, free.schedulability.c1) == (5000, False)
    assert (held.admission.reward, held.admission.bound, held.schedulability.c1) == (
        3000,
        5000,
        True,
    )
