"""The paper's theorems, and the searches that go beyond them."""

import itertools
import random

from fbc.planner.bitsets import members
from fbc.planner.colouring.constructions import falls_short, find_shares
from fbc.planner.colouring.g_schedule import g_schedule
from fbc.planner.meter import Meter
from fbc.planner.topology.c1 import passes_c1
from fbc.planner.topology.layout import topology_of
from tests import brute_force, layouts
from tests.plants import planned, plant


def schedulable(graph, loads, capacity):
    return brute_force.best_reward(plant(graph, capacity, loads=loads)) is not None


def assert_valid(graph, loads, capacity, shares):
    assert [share.bit_count() for share in shares] == loads
    assert all(share < 1 << capacity for share in shares)
    assert not any(shares[a] & shares[b] for a, b in layouts.edges_of(graph))


def test_c1_implies_success_and_success_implies_no_collision():
    chance, outcomes = random.Random(0), set()
    for _ in range(1000):
        graph = layouts.random_graph(chance.randint(1, 12), chance.random(), chance)
        loads, capacity = [chance.randint(0, 5) for _ in graph], chance.randint(5, 25)
        found = g_schedule(graph, loads, capacity)
        outcomes.add((passes_c1(graph, loads, capacity), found is not None))
        if found is not None:
            assert_valid(graph, loads, capacity, found)
    assert outcomes == {(True, True), (False, True), (False, False)}


def test_on_a_chain_c1_holds_exactly_when_a_schedule_exists():
    chance = random.Random(1)
    for _ in range(200):
        graph = layouts.chain(chance.randint(1, 6), chance.randint(1, 3))
        loads, capacity = [chance.randint(0, 3) for _ in graph], chance.randint(3, 6)
        exists = schedulable(graph, loads, capacity)
        assert passes_c1(graph, loads, capacity) == exists
        assert (g_schedule(graph, loads, capacity) is not None) == exists


def test_packed_is_figure_one_wherever_that_succeeds():
    chance = random.Random(2)
    for _ in range(100):
        graph = layouts.any_small(chance)
        loads = [chance.randint(0, 5) for _ in graph]
        if expected := g_schedule(graph, loads, 12):
            schedule = planned(plant(graph, 5, 3, loads=loads, reserved=[4], placement="packed"))
            numbers = [[3 * g.slot + g.channel - 1 for g in cell.grants] for cell in schedule.cells]
            assert numbers == [members(share) for share in expected]


def test_rings_fit_exactly_when_their_edges_and_their_total_allow():
    for size, capacity in ((5, 4), (6, 3), (7, 3)):
        graph = layouts.ring(size)
        for loads in map(list, itertools.product(range(1, capacity), repeat=size)):
            if all(loads[n] + loads[n - 1] <= capacity for n in range(size)):
                found = find_shares(topology_of(graph, loads), loads, capacity, Meter(effort=0))
                if sum(loads) <= size // 2 * capacity:
                    assert_valid(graph, loads, capacity, found)
                else:
                    assert falls_short(found, loads)


def test_tabu_search_finds_hidden_shares_at_any_scale():
    chance = random.Random(4)
    pairs = itertools.combinations(range(40), 2)
    graph = layouts.from_edges(
        40, [(a, b) for a, b in pairs if a % 4 != b % 4 and chance.random() < 0.4]
    )
    for load in (1, 5, 200):
        loads, capacity = [load] * 40, 4 * load + load // 4
        assert g_schedule(graph, loads, capacity) is None
        found = find_shares(topology_of(graph, loads), loads, capacity, Meter(effort=5))
        assert_valid(graph, loads, capacity, found)
