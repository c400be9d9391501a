import itertools
import random

import networkx
import pytest

from fbc.planner.topology.c1 import c1_rows
from fbc.planner.topology.cliques import independent_sets
from fbc.planner.topology.layout import topology_of
from fbc.planner.topology.orders import hard_core, lightest_row_last
from fbc.planner.topology.rings import overloaded_rings
from tests import layouts


def as_networkx(graph):
    return networkx.Graph(dict(enumerate(graph)))


def classified(graph):
    return topology_of(graph, [1] * len(graph))


def random_graphs(count, most):
    chance = random.Random(0)
    return [
        layouts.random_graph(chance.randint(1, most), chance.random(), chance) for _ in range(count)
    ]


@pytest.mark.parametrize(
    ("graph", "layout"),
    [
        (layouts.chain(30, 1), "chain"),
        (layouts.chain(30, 3), "chain"),
        (layouts.from_edges(4, [(0, 1), (0, 2), (0, 3)]), "chordal"),
        (layouts.ring(9), "ring"),
        (layouts.ring(10), "ring"),
        (layouts.from_edges(6, itertools.product(range(3), range(3, 6))), "bipartite"),
        (layouts.hexagonal(4, 4), "general"),
    ],
)
def test_layouts_are_recognised_in_any_order(graph, layout):
    for seed in range(5):
        assert classified(layouts.shuffled(graph, random.Random(seed))).layout == layout


def test_cells_along_a_line_form_a_chain_however_they_are_spaced():
    chance = random.Random(0)
    for _ in range(200):
        places = [chance.uniform(0, 8) for _ in range(15)]
        pairs = itertools.combinations(range(15), 2)
        edges = [(a, b) for a, b in pairs if abs(places[a] - places[b]) < 1.5]
        assert classified(layouts.from_edges(15, edges)).layout == "chain"


def test_chordality_and_cliques_agree_with_networkx():
    for graph in random_graphs(400, 9):
        topology = classified(graph)
        assert topology.chordal == networkx.is_chordal(as_networkx(graph))
        cliques = {tuple(sorted(clique)) for clique in networkx.find_cliques(as_networkx(graph))}
        assert sorted(topology.cliques) == sorted(cliques)


def test_a_graph_with_millions_of_cliques_gets_a_few_real_ones():
    pairs = itertools.combinations(range(60), 2)
    graph = layouts.from_edges(60, [(a, b) for a, b in pairs if a // 3 != b // 3])
    cliques = classified(graph).cliques
    assert len(cliques) <= 60
    assert all(len({cell // 3 for cell in clique}) == len(clique) == 20 for clique in cliques)


def test_independent_sets_are_listed_whole_or_not_at_all():
    assert independent_sets(layouts.ring(5), 5) == [(0, 2), (0, 3), (1, 3), (1, 4), (2, 4)]
    assert independent_sets(layouts.ring(5), 4) is None


def test_lightest_row_last_has_the_lightest_heaviest_row_of_any_order():
    chance = random.Random(1)
    for graph in random_graphs(60, 6):
        loads = [chance.randint(0, 9) for _ in graph]
        best = min(
            max(sum(loads[cell] for cell in row) for row in c1_rows(graph, order))
            for order in itertools.permutations(range(len(graph)))
        )
        rows = c1_rows(graph, lightest_row_last(graph, loads))
        assert max(sum(loads[cell] for cell in row) for row in rows) == best
        assert hard_core(graph, loads, best) == []


def test_an_overloaded_odd_ring_is_found_exactly_when_there_is_one():
    chance, seen = random.Random(2), 0
    for _ in range(400):
        graph = layouts.random_graph(8, 0.3, chance)
        loads = [chance.choice([4, 5, 5, 2]) for _ in graph]

        def overloaded(ring, loads=loads):
            return len(ring) % 2 and sum(loads[cell] for cell in ring) > len(ring) // 2 * 10

        found = overloaded_rings(graph, loads, 10)
        assert bool(found) == any(map(overloaded, networkx.simple_cycles(as_networkx(graph))))
        for ring in found:
            assert overloaded(ring)
            assert all(ring[n - 1] in graph[cell] for n, cell in enumerate(ring))
            seen += len(ring) > 3
    assert seen
