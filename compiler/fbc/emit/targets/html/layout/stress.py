"""Draws any connected graph so that distances on the page follow distances in hops."""

import math
from collections.abc import Sequence
from functools import reduce
from operator import mul

from fbc.emit.targets.html.layout import plane

Graph = Sequence[Sequence[int]]

_PIVOTS = 16


def draw_by_distance(graph: Graph, budget: int) -> list[complex]:
    """Draws a graph by pivot MDS, and refines it by stress majorisation.

    `budget` is how many pairs of nodes may be looked at while refining the drawing.
    """
    count = len(graph)
    points = _upright(graph, _relaxed(graph, _projected(graph), min(40, budget // count**2)))
    # In a tangle, edges must be longer than one unit to leave room for every node.
    centre = plane.mean(points)
    spread = math.fsum(plane.dot(point - centre, point - centre) for point in points) / count
    scale = math.sqrt(max(1.0, count / 6 / (spread or 1)))
    return [point * scale for point in points]


def hops_from(graph: Graph, start: int) -> dict[int, int]:
    """The distance of every node that can be reached, nearest first."""
    hops = {start: 0}
    queue = [start]
    for node in queue:
        for other in graph[node]:
            if other not in hops:
                hops[other] = hops[node] + 1
                queue.append(other)
    return hops


def _projected(graph: Graph) -> list[complex]:
    """Pivot MDS: the two main axes of the nodes' distances to a few far-flung ones."""
    count = len(graph)
    nearest = [count] * count
    columns: list[list[float]] = []
    for _ in range(min(_PIVOTS, count)):
        hops = hops_from(graph, nearest.index(max(nearest)))
        nearest = [min(old, hops[node]) for node, old in enumerate(nearest)]
        mean = sum(hop * hop for hop in hops.values()) / count
        columns.append([hops[node] * hops[node] - mean for node in range(count)])
    rows = [
        [value - math.fsum(row) / len(row) for value in row] for row in zip(*columns, strict=True)
    ]
    centred = list(zip(*rows, strict=True))
    gram = [[_dot(one, other) for other in centred] for one in centred]

    first, first_weight = _main_axis(gram, [0.0] * len(gram))
    second, second_weight = _main_axis(gram, first)
    points = [
        complex(_dot(row, first) / first_weight, _dot(row, second) / second_weight) for row in rows
    ]
    lengths = [plane.length(points[n] - points[m]) for n, near in enumerate(graph) for m in near]
    scale = len(lengths) / (math.fsum(lengths) or 1)
    return [point * scale for point in points]


def _main_axis(gram: list[list[float]], across: list[float]) -> tuple[list[float], float]:
    """Finds the dominant eigenvector that is orthogonal to `across`, by power iteration."""
    axis, size = [1 / (index + 1) for index in range(len(gram))], 1.0
    for _ in range(60):
        axis = [_dot(row, axis) for row in gram]
        overlap = _dot(axis, across)
        axis = [value - overlap * other for value, other in zip(axis, across, strict=True)]
        size = math.sqrt(_dot(axis, axis)) or 1.0
        axis = [value / size for value in axis]
    return axis, math.sqrt(math.sqrt(size))


def _dot(one: Sequence[float], other: Sequence[float]) -> float:
    return math.fsum(map(mul, one, other))


def _relaxed(graph: Graph, points: list[complex], rounds: int) -> list[complex]:
    """Stress majorisation. It parts nodes that coincide."""
    count = len(graph)
    if rounds < 3:
        return points
    distances = [list(hops_from(graph, node).items())[1:] for node in range(count)]
    points = [point + 0.01 * plane.direction(node / math.tau) for node, point in enumerate(points)]
    for _ in range(rounds):
        for node, others in enumerate(distances):
            pull, weights = 0j, 0.0
            for other, hops in others:
                away = points[node] - points[other]
                pull += (points[other] + away * (hops / (plane.length(away) or 1))) / hops**2
                weights += 1 / hops**2
            points[node] = pull / weights
    return points


def _upright(graph: Graph, points: list[complex]) -> list[complex]:
    """Turns a square or hexagonal lattice so that its rows are level."""
    edges = [plane.unit(points[n] - points[m]) for n, near in enumerate(graph) for m in near]
    for symmetry in (4, 6):
        agreement = plane.mean([reduce(plane.rotated, [edge] * symmetry) for edge in edges])
        if plane.length(agreement) > 0.4:
            turn = plane.direction(-plane.turns_of(agreement) / symmetry)
            return [plane.rotated(point, turn) for point in points]
    return points
