"""Floor plans without positions, as lists of neighbours."""

import random


def from_edges(count, edges):
    graph = [set() for _ in range(count)]
    for one, other in edges:
        graph[one].add(other)
        graph[other].add(one)
    return [sorted(near) for near in graph]


def line(count, hops=1):
    return from_edges(count, [(n, m) for n in range(count) for m in range(max(0, n - hops), n)])


def ring(count):
    return from_edges(count, [(n, (n + 1) % count) for n in range(count)])


def star(count):
    return from_edges(count, [(0, n) for n in range(1, count)])


def tree(count):
    rng = random.Random(count)
    return from_edges(
        count, [(n, rng.choice([n - 1, n - 1, rng.randrange(n)])) for n in range(1, count)]
    )


def lattice(width, height, steps=((1, 0), (0, 1))):
    edges = [
        (y * width + x, (y + down) * width + x + right)
        for y in range(height)
        for x in range(width)
        for right, down in steps
        if 0 <= x + right < width and y + down < height
    ]
    return from_edges(width * height, edges)


def hexagonal(width, height):
    return lattice(width, height, ((1, 0), (0, 1), (-1, 1)))


def tangle(count, edges):
    rng = random.Random(edges)
    return from_edges(count, [rng.sample(range(count), 2) for _ in range(edges)])


def shuffled(graph):
    new = random.Random(1).sample(range(len(graph)), len(graph))
    return from_edges(len(graph), [(new[n], new[m]) for n, near in enumerate(graph) for m in near])
