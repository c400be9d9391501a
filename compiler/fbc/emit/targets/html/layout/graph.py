"""Draws a connected graph, with neighbours about one unit apart. Points are complex numbers.

Nothing here is random, so a graph always gets the same drawing.
"""

import math

from fbc.emit.targets.html.layout import plane
from fbc.emit.targets.html.layout.stress import Graph, draw_by_distance, hops_from

_LARGEST_ROUND_RING = 20


def draw_connected(graph: Graph, budget: int) -> list[complex]:
    """Returns a point for each node, in the shape that suits the graph."""
    count, degrees = len(graph), list(map(len, graph))
    if count > 2 and min(degrees) == count - 1:
        return _circle(count)
    if order := _chain_order(graph):
        return _in_order(order, _snake(count))
    if set(degrees) == {2}:
        shape = _circle(count) if count <= _LARGEST_ROUND_RING else _folded_loop(count)
        return _in_order(_ring_order(graph), shape)
    if sum(degrees) > 2 * (count - 1):
        return draw_by_distance(graph, budget)
    if max(degrees) == count - 1:
        hub = degrees.index(count - 1)
        return _in_order([hub, *graph[hub]], [0j, *_circle(count - 1)])
    return _tree(graph)


def _in_order(nodes: list[int], points: list[complex]) -> list[complex]:
    placed = dict(zip(nodes, points, strict=True))
    return [placed[node] for node in range(len(nodes))]


def _circle(count: int) -> list[complex]:
    radius = max(0.9, 0.55 / plane.direction(0.5 / count).imag)
    return [radius * plane.direction(node / count - 0.25) for node in range(count)]


def _an_end(graph: Graph) -> int:
    """Of two nodes that lie far apart, the one listed first."""
    end = _far_end(graph, 0)
    return min(end, _far_end(graph, end))


def _far_end(graph: Graph, start: int) -> int:
    hops = hops_from(graph, start)
    return max(hops, key=lambda node: (hops[node], -len(graph[node]), -node))


def _chain_order(graph: Graph) -> list[int] | None:
    """An order in which each node's neighbours lie side by side, as along a tunnel."""
    hops = hops_from(graph, _an_end(graph))
    order = sorted(hops, key=lambda n: (hops[n], sum(hops[m] - hops[n] for m in graph[n]), n))
    place = {node: index for index, node in enumerate(order)}
    for node, neighbours in enumerate(graph):
        places = [place[node], *(place[other] for other in neighbours)]
        if max(places) - min(places) != len(neighbours):
            return None
    return order


def _ring_order(graph: Graph) -> list[int]:
    order = [0, graph[0][0]]
    while len(order) < len(graph):
        order.append(sum(graph[order[-1]]) - order[-2])
    return order


def _snake(count: int, rows: int | None = None) -> list[complex]:
    """Lays a chain out in rows that run to and fro."""
    rows = rows or math.ceil(count / max(10, math.sqrt(2 * count)))
    columns = math.ceil(count / rows)
    places = (divmod(index, columns) for index in range(count))
    return [complex(columns - 1 - column if row % 2 else column, row) for row, column in places]


def _folded_loop(count: int) -> list[complex]:
    """A snake that ends below its start, and returns up the left side."""
    rows = 2 * round(math.sqrt(count / 8))
    way_back = [complex(-1, row) for row in reversed(range(rows))]
    track = _snake(rows * (math.ceil(count / rows) - 1), rows) + way_back
    steps = (divmod(index * len(track), count) for index in range(count))
    return [track[at] + (track[(at + 1) % len(track)] - track[at]) * on / count for at, on in steps]


def _tree(graph: Graph) -> list[complex]:
    """Draws a tree from left to right, with the longest branch straight on."""
    depth = hops_from(graph, _an_end(graph))
    children = {node: [m for m in graph[node] if depth[m] > depth[node]] for node in depth}
    reach: dict[int, int] = {}
    for node in reversed(depth):
        reach[node] = max((reach[child] for child in children[node]), default=depth[node])

    points = [0j] * len(graph)
    outermost = {side: [0] * (max(depth.values()) + 1) for side in (1, -1)}
    branches: list[tuple[int, int | None]] = [(next(iter(depth)), None)]
    while branches:
        node, fork = branches.pop()
        span = range(depth[node], reach[node] + 1)
        lane = 0 if fork is None else _free_lane(outermost, span, fork)
        for each in span:
            points[node] = complex(each, lane)
            outermost[1 if lane > 0 else -1][each] = abs(lane)
            by_reach = sorted(children[node], key=lambda child: (reach[child], -child))
            if by_reach:
                node = by_reach.pop()
                branches += [(child, lane) for child in reversed(by_reach)]
    return points


def _free_lane(outermost: dict[int, list[int]], span: range, fork: int) -> int:
    """The nearest lane beyond the fork's, and beyond every branch that runs alongside."""
    sides = [side for side in outermost if side * fork >= 0]
    lanes = [side * (1 + max(abs(fork), *(outermost[side][at] for at in span))) for side in sides]
    return min(lanes, key=abs)
