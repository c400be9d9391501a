"""Draws a connected graph, with neighbours about one unit apart. Points are complex numbers.

Nothing here is random, so a graph always gets the same drawing.
"""

import cmath
import math
from collections.abc import Sequence
from operator import mul

Graph = Sequence[Sequence[int]]

_PIVOTS = 16
_STRESS_BUDGET = 200_000


def draw_connected(graph: Graph) -> list[complex]:
    count, edges = len(graph), sum(map(len, graph)) // 2
    if count > 2 and edges == count * (count - 1) // 2:
        return _circle(count)
    if order := _chain_order(graph):
        return _snake(order)
    if edges == count - 1:
        return _tree(graph)
    return _upright(graph, _relaxed(graph, _projected(graph)))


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


def _circle(count: int) -> list[complex]:
    radius = 0.6 / math.sin(math.pi / count)
    return [cmath.rect(radius, math.tau * (node / count - 0.25)) for node in range(count)]


def _far_end(graph: Graph, start: int) -> int:
    hops = hops_from(graph, start)
    return max(hops, key=lambda node: (hops[node], -len(graph[node]), -node))


def _chain_order(graph: Graph) -> list[int] | None:
    """An order in which each node's neighbours lie side by side, as along a tunnel."""
    hops = hops_from(graph, min(end := _far_end(graph, 0), _far_end(graph, end)))
    order = sorted(hops, key=lambda n: (hops[n], sum(hops[m] - hops[n] for m in graph[n]), n))
    place = {node: index for index, node in enumerate(order)}
    for node, neighbours in enumerate(graph):
        places = [place[node], *(place[other] for other in neighbours)]
        if max(places) - min(places) != len(neighbours):
            return None
    return order


def _snake(order: list[int]) -> list[complex]:
    rows = math.ceil(len(order) / max(10, math.sqrt(2 * len(order))))
    columns = math.ceil(len(order) / rows)
    points = [0j] * len(order)
    for index, node in enumerate(order):
        row, column = divmod(index, columns)
        points[node] = complex(columns - 1 - column if row % 2 else column, row)
    return points


def _tree(graph: Graph) -> list[complex]:
    """Branches run from left to right, the longest straight on; a bushy tree hangs instead."""
    depth = hops_from(graph, min(end := _far_end(graph, 0), _far_end(graph, end)))
    children = {node: [m for m in graph[node] if depth[m] > depth[node]] for node in depth}
    reach: dict[int, int] = {}
    for node in reversed(depth):
        reach[node] = max((reach[child] for child in children[node]), default=depth[node])

    points = [0j] * len(graph)
    lanes_used = [0] * (max(depth.values()) + 2)
    branches = [(next(iter(depth)), 0)]
    while branches:
        node, lane = branches.pop()
        # A branch takes the first lane that is free along its whole length and at its fork.
        span = range(depth[node], reach[node] + 1)
        lane = max(lane, lanes_used[depth[node] - 1] - 1, *(lanes_used[each] for each in span))
        for each in span:
            points[node], lanes_used[each] = complex(each, lane), lane + 1
            by_reach = sorted(children[node], key=lambda child: (reach[child], -child))
            if by_reach:
                node = by_reach.pop()
                branches += [(child, lane + 1) for child in by_reach]
    if max(lanes_used) > 1.5 * len(lanes_used):
        return [complex(point.imag, point.real) for point in points]
    return points


def _projected(graph: Graph) -> list[complex]:
    """Pivot MDS: the two main axes of the nodes' distances to a few far-flung ones."""
    count = len(graph)
    nearest = [count] * count
    columns: list[list[float]] = []
    for _ in range(min(_PIVOTS, count)):
        hops = hops_from(graph, nearest.index(max(nearest)))
        nearest = [min(old, hops[node]) for node, old in enumerate(nearest)]
        mean = sum(hop * hop for hop in hops.values()) / count
        columns.append([hops[node] ** 2 - mean for node in range(count)])
    rows = [[value - sum(row) / len(row) for value in row] for row in zip(*columns, strict=True)]
    centred = list(zip(*rows, strict=True))
    gram = [[_dot(one, other) for other in centred] for one in centred]

    first, first_weight = _main_axis(gram, [0.0] * len(gram))
    second, second_weight = _main_axis(gram, first)
    points = [
        complex(_dot(row, first) / first_weight, _dot(row, second) / second_weight) for row in rows
    ]
    lengths = [abs(points[n] - points[m]) for n, near in enumerate(graph) for m in near]
    # Where cells hear many others, an edge must be longer to leave room for all of them.
    wanted = max(1.0, math.sqrt(len(lengths) / count / 6))
    scale = wanted * len(lengths) / (sum(lengths) or 1)
    return [point * scale for point in points]


def _main_axis(gram: list[list[float]], across: list[float]) -> tuple[list[float], float]:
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


def _relaxed(graph: Graph, points: list[complex]) -> list[complex]:
    """Stress majorisation, as far as a fixed budget allows: it parts nodes that coincide."""
    count = len(graph)
    rounds = min(40, _STRESS_BUDGET // count**2)
    if rounds < 3:
        return points
    edge = max(1.0, math.sqrt(sum(map(len, graph)) / count / 6))
    distances = [list(hops_from(graph, node).items())[1:] for node in range(count)]
    points = [point + cmath.rect(0.01, node) for node, point in enumerate(points)]
    for _ in range(rounds):
        for node, others in enumerate(distances):
            pull, weights = 0j, 0.0
            for other, hops in others:
                away = points[node] - points[other]
                pull += (points[other] + away * (edge * hops / (abs(away) or 1))) / hops**2
                weights += 1 / hops**2
            points[node] = pull / weights
    return points


def _upright(graph: Graph, points: list[complex]) -> list[complex]:
    """Turns a square or hexagonal lattice so that its rows are level."""
    angles = [cmath.phase(points[n] - points[m]) for n, near in enumerate(graph) for m in near]
    for symmetry in (4, 6):
        agreement = sum(cmath.rect(1, symmetry * angle) for angle in angles) / len(angles)
        if abs(agreement) > 0.4:
            turn = cmath.rect(1, -cmath.phase(agreement) / symmetry)
            return [point * turn for point in points]
    return points
