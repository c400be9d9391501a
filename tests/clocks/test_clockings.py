"""The tree and its beacon slots, against brute force."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import product

import networkx as nx
import pytest

from fbc.clocks import clockings
from fbc.model.plant import Cell, Flow, Plant, Rules, Station, Superframe
from fbc.planner import plan
from fbc.platforms.clock_checks import check_clocks
from fbc.verify import verify_schedule


def plant_of(graph, stated=None, slots=25, hops=31):
    nodes, stated = sorted(graph), stated or {}
    cells = (
        Cell(
            f"c{node}",
            f"c{node}",
            tuple(sorted(map(nodes.index, graph[node]))),
            macs=(f"mac{node}",),
            clock_from=f"c{stated[node]}" if node in stated else None,
        )
        for node in nodes
    )
    return Plant(Superframe(slots, (15, 20)), tuple(cells), rules=Rules(clock_hops=hops))


def verified(plant, baseline=None):
    schedule, _ = plan(plant, baseline)
    assert verify_schedule(plant, schedule) == []
    return schedule


def clocks(schedule):
    return {cell.name: (cell.clock_from, cell.beacon_slot) for cell in schedule.cells}


def depth(parents):
    """The most hops in a tree; None if these parents make none."""
    tree = nx.DiGraph((parent, cell) for cell, parent in parents.items() if parent is not None)
    tree.add_nodes_from(parents)
    return nx.dag_longest_path_length(tree) if nx.is_arborescence(tree) else None


@pytest.mark.parametrize("seed", range(40))
def test_a_plant_is_refused_only_if_no_tree_exists_and_else_gets_the_shallowest(seed):
    rng = random.Random(seed)
    graph = nx.random_labeled_tree(5, seed=seed)
    graph.add_edge(*rng.sample(range(5), 2))
    stated = {node: rng.choice(list(graph[node])) for node in graph if rng.random() < 0.4}
    choices = ([stated[n]] if n in stated else [None, *graph[n]] for n in range(5))
    trees = (dict(enumerate(each)) for each in product(*choices) if each.count(None) == 1)
    least = min(filter(None, map(depth, trees)), default=9)
    plant = plant_of(graph, stated, hops=3)
    assert bool(check_clocks(plant)) == (least > 3)
    if least <= 3:
        assert depth({cell.name: cell.clock_from for cell in verified(plant).cells}) == least


@pytest.mark.parametrize(
    ("graph", "slots"),
    [
        (nx.path_graph(1), 1),
        (nx.path_graph(2), 2),
        (nx.path_graph(40), 3),
        (nx.star_graph(9), 2),
        (nx.balanced_tree(3, 3), 3),
        (nx.complete_graph(5), 5),
        (nx.convert_node_labels_to_integers(nx.grid_2d_graph(8, 8)), 5),
    ],
)
def test_beacons_take_few_slots(graph, slots):
    assert len(verified(plant_of(graph)).superframe.reserved) <= slots


def test_beacons_are_spread_and_leave_a_timed_flow_its_places():
    plant = plant_of(nx.path_graph(5), slots=20)
    assert next(clockings(plant)).superframe.reserved == (0, 6, 13)
    flow = Flow("f", 0, Fraction(2), release_asked="auto", jitter_limit=0)
    assert verified(replace(plant, flows=(flow,))).superframe.reserved == (0, 6, 12)


@pytest.mark.parametrize("seed", range(15))
def test_a_baseline_keeps_every_parent_that_it_can(seed):
    graph = nx.connected_watts_strogatz_graph(10, 4, 0.3, seed=seed)
    old = verified(plant_of(graph))
    assert verified(plant_of(graph), old) == old
    graph.add_edge(10, seed % 10)
    assert clocks(verified(plant_of(graph), old)).items() > clocks(old).items()
    graph.remove_nodes_from([10, seed % 10])
    new = clocks(verified(plant_of(graph), old))
    moved = {name for name in new if new[name][0] != clocks(old)[name][0]}
    assert moved == {cell.name for cell in old.cells if cell.clock_from == f"c{seed % 10}"}


def test_the_coordinator_moves_once_its_tree_has_grown_too_deep():
    old = verified(plant_of(nx.path_graph(3), hops=3))
    assert verified(plant_of(nx.path_graph(5), hops=3), old).cells[1].clock_from is None
    assert verified(plant_of(nx.path_graph(7), hops=3), old).cells[3].clock_from is None


def test_a_baselines_beacons_give_way_to_traffic_that_needs_their_slots():
    plant = plant_of(nx.path_graph(2), slots=10)
    old = verified(plant)
    flow = Flow("f", 0, Fraction(5), release_asked=1, deadline=1)
    moved = replace(old, cells=(replace(old.cells[0], beacon_slot=1), old.cells[1]))
    assert verified(plant, moved).superframe.reserved == (1, 5)
    assert verified(replace(plant, flows=(flow,)), moved).superframe.reserved == (0, 5)


def test_only_the_beacon_that_is_in_the_way_gives_way_and_the_tree_stays():
    old = verified(plant_of(nx.path_graph(5), {1: 0, 2: 1, 3: 2, 4: 3}))
    flow = Flow("f", 0, Fraction(25), release_asked=0, deadline=1)
    new = verified(replace(plant_of(nx.path_graph(5)), flows=(flow,)), old)
    assert clocks(new) == {
        name: (parent, slot or 1) for name, (parent, slot) in clocks(old).items()
    }


def test_a_baseline_keeps_each_radio_on_its_channel():
    plant = plant_of(nx.path_graph(1))
    plant = replace(plant, cells=(replace(plant.cells[0], macs=("x", "y")),))

    def serving(*channels):
        stations = tuple(Station(f"s{n}", f"s{n}", 0, channel=n) for n in channels)
        flows = (Flow(s.name, 0, Fraction(25), station=n) for n, s in enumerate(stations))
        return replace(plant, stations=stations, flows=tuple(flows))

    old = verified(serving(20))
    assert old.cells[0].mote_channels == (20, None)
    assert verified(serving(15, 20)).cells[0].mote_channels == (15, 20)
    assert verified(serving(15, 20), old).cells[0].mote_channels == (20, 15)
