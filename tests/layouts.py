"""Interference graphs, as lists of sorted neighbours."""

import itertools
import math


def from_edges(count, edges):
    graph = [set() for _ in range(count)]
    for a, b in edges:
        if a != b:
            graph[a].add(b)
            graph[b].add(a)
    return [tuple(sorted(others)) for others in graph]


def edges_of(graph):
    return [(a, b) for a, others in enumerate(graph) for b in others if a < b]


def chain(count, hops=1):
    return from_edges(count, ((a, b) for a in range(count) for b in range(max(0, a - hops), a)))


def ring(count):
    return from_edges(count, ((a, (a + 1) % count) for a in range(count)))


def wheel(count):
    return from_edges(count, edges_of(ring(count - 1)) + [(a, count - 1) for a in range(count)])


def tree(count, chance):
    return from_edges(count, ((a, chance.randrange(max(0, a - 8), a)) for a in range(1, count)))


def hexagonal(rows, columns):
    places = list(itertools.product(range(rows), range(columns)))
    number = {place: index for index, place in enumerate(places)}
    edges = (
        (number[row, column], number[other])
        for row, column in places
        for other in ((row, column + 1), (row + 1, column), (row + 1, column + row % 2 * 2 - 1))
        if other in number
    )
    return from_edges(len(places), edges)


def random_graph(count, density, chance):
    pairs = itertools.combinations(range(count), 2)
    return from_edges(count, [pair for pair in pairs if chance.random() < density])


def discs(count, reach, chance):
    """Points in the unit square, which hear each other within `reach`."""
    places = [(chance.random(), chance.random()) for _ in range(count)]
    pairs = itertools.combinations(range(count), 2)
    return from_edges(count, [(a, b) for a, b in pairs if math.dist(places[a], places[b]) <= reach])


def any_small(chance, most=7):
    count = chance.randint(1, most)
    shapes = [random_graph(count, chance.uniform(0.3, 0.8), chance), chain(count, 2)]
    shapes += [ring(count), wheel(count)] if count >= 4 else []
    return shuffled(chance.choice(shapes), chance)


def shuffled(graph, chance):
    names = chance.sample(range(len(graph)), len(graph))
    return from_edges(len(graph), ((names[a], names[b]) for a, b in edges_of(graph)))
