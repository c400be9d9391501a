"""The report's map: cells never cover each other, and neighbours lie close."""

import builtins
import cmath
import math
from fractions import Fraction
from itertools import combinations

import pytest

from fbc.emit.targets.html.cell_map import draw_map
from fbc.emit.targets.html.layout import plane
from tests.emit.targets import graphs

DIAMETER = 52


def drawn(graph, positions=None):
    exact = [p and tuple(map(Fraction, p)) for p in positions or [None] * len(graph)]
    drawing = draw_map(graph, exact)
    assert all(0 < x < drawing.width and 0 < y < drawing.height for x, y in drawing.points)
    assert all(math.dist(*pair) >= DIAMETER for pair in combinations(drawing.points, 2))
    assert all(other in graph[one] for one, other, _ in drawing.links)
    assert drawing.dense or len(drawing.links) == sum(map(len, graph)) // 2
    return drawing.points


@pytest.mark.parametrize(
    "graph",
    [
        graphs.line(45),
        graphs.ring(7),
        graphs.ring(40),
        graphs.lattice(6, 5),
        graphs.hexagonal(7, 7),
    ],
    ids=["chain", "small ring", "ring", "grid", "hexagonal"],
)
def test_neighbours_are_drawn_side_by_side_in_any_order(graph):
    graph = graphs.shuffled(graph)
    points = drawn(graph)
    least = min(math.dist(*pair) for pair in combinations(points, 2))
    longest = max(math.dist(points[n], points[m]) for n, near in enumerate(graph) for m in near)
    assert longest < 1.7 * least


@pytest.mark.parametrize("seed", range(12))
def test_any_graph_can_be_drawn(seed):
    for graph in (
        graphs.tangle(2 + 3 * seed, seed * seed),
        graphs.tree(1 + 7 * seed),
        graphs.star(seed + 3),
        graphs.ring(3 + 5 * seed),
    ):
        assert len(drawn(graph)) == len(graph)


def test_a_two_hop_chain_is_one_row():
    assert len({y for _, y in drawn(graphs.shuffled(graphs.line(8, hops=2)))}) == 1


def test_positions_keep_their_proportions_with_north_up():
    origin, east, north = drawn([[], [], []], [(5, 5), (45, 5), (5, 25)])
    assert (east[1], north[0]) == (origin[1], origin[0])
    assert east[0] - origin[0] == pytest.approx(2 * (origin[1] - north[1]), abs=2)


@pytest.mark.parametrize(
    "positions",
    [
        [(1, 1)] * 4,
        [(0, 0, 0), (0, 0, 3), (0, 0, 6), (0, 0)],
        [(0, 0), (1, 0), (10**400, 0), (2, 0)],
        [(0, 0), None, (9, 9), None],
    ],
    ids=["coincident", "floors", "outlier", "some missing"],
)
def test_awkward_positions(positions):
    assert max(x for x, _ in drawn(graphs.ring(4), positions)) < 2000


def test_the_drawing_needs_nothing_that_differs_between_pythons(monkeypatch):
    """Python 3.12 changed `sum` of floats, and each C library rounds its functions its own way."""

    def exact_only(function):
        def checked(*arguments):
            result = function(*arguments)
            assert type(result) is int or (function is abs_ and type(arguments[0]) is float)
            return result

        return checked

    abs_ = abs
    wheel = graphs.from_edges(5, [(n, m) for n in range(1, 5) for m in (0, n % 4 + 1)])
    with monkeypatch.context() as patch:
        for name in ("sum", "abs", "pow"):
            patch.setattr(builtins, name, exact_only(getattr(builtins, name)))
        for name in ("sin", "cos", "tan", "atan2", "hypot", "dist", "exp", "log", "pow"):
            patch.delattr(math, name)
        for name in ("rect", "phase", "polar", "exp", "sqrt"):
            patch.delattr(cmath, name)
        for graph in (wheel, graphs.ring(7), graphs.hexagonal(4, 4), graphs.line(6, hops=2)):
            for position in (None, (Fraction(1), Fraction(1))):
                assert len(draw_map(graph, [position] * len(graph)).points) == len(graph)


def test_the_plane_agrees_with_the_c_library():
    for turns in (step / 97 for step in range(-300, 300)):
        vector = cmath.rect(3, math.tau * turns)
        assert 3 * plane.direction(turns) == pytest.approx(vector, abs=1e-12)
        assert math.tau * plane.turns_of(vector) == pytest.approx(cmath.phase(vector), abs=1e-12)
        assert plane.rotated(2 + 1j, vector / 3) == pytest.approx((2 + 1j) * vector / 3)
