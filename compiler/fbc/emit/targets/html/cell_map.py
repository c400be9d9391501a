"""The report's map, in pixels: cells by position where they have one, else by who hears whom."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count
from statistics import median
from typing import NamedTuple

from fbc.emit.targets.html.layout import plane
from fbc.emit.targets.html.layout.graph import draw_connected
from fbc.emit.targets.html.layout.stress import Graph, hops_from

Coordinates = tuple[Fraction, ...]

_LEAST_UNIT = 76
_LETTER_WIDTH = 8
_MARGIN = complex(60, 40)
_ROOMY_WIDTH = 9
_LEAST_GAP = 0.78
_MOST_NUDGES = 100
_LAYOUT_BUDGET = 100_000
_MOST_LINKS = 20_000
_DENSE = 6
"""Beyond this mean number of neighbours, a line to each would hide the cells."""
_GOLDEN_ANGLE = (3 - math.sqrt(5)) / 2
"""In whole turns."""


class CellMap(NamedTuple):
    """The map's size, a point for each cell, and the lines between neighbours."""

    width: int
    height: int
    points: list[tuple[int, int]]
    links: list[tuple[int, int, str]]
    """Two neighbours and the SVG path between them."""
    dense: bool
    """Whether links are left out."""
    gap: int
    """The least distance between two points."""


def draw_map(
    graph: Graph, positions: Sequence[Coordinates | None], label_length: int = 0
) -> CellMap:
    """Lays the cells out so that no two markers or labels overlap."""
    located = {cell: position for cell, position in enumerate(positions) if position}
    pieces = [_by_position(located)] if located else []
    pieces += _by_neighbours(graph, [cell for cell in range(len(graph)) if cell not in located])
    placed = _packed(pieces)
    spots = _separated([placed[cell] for cell in range(len(graph))])
    corner, size = _bounds(spots)
    # A small plant is spread out to fill its frame.
    roomy = min(150.0, 700 / (size.real or 1), 400 / (size.imag or 1))
    scale = max(_LEAST_UNIT, _LETTER_WIDTH * (label_length + 1), roomy)
    pixels = [_rounded((spot - corner) * scale + _MARGIN) for spot in spots]
    extent = _rounded(size * scale + 2 * _MARGIN + 12j)
    dense = sum(map(len, graph)) > _DENSE * len(graph)
    return CellMap(
        int(extent.real),
        int(extent.imag),
        [(int(pixel.real), int(pixel.imag)) for pixel in pixels],
        list(_links(graph, pixels)) if not dense else _skeleton(graph, pixels),
        dense,
        int(_LEAST_GAP * scale),
    )


def _by_position(positions: dict[int, Coordinates]) -> dict[int, complex]:
    """Projects cells as seen from above, with y upwards; height shifts one up and right."""
    flat = {}
    for cell, (x, y, *rest) in positions.items():
        shift = rest[0] / 3 if rest else 0
        flat[cell] = (x + shift, -y - shift)
    left, top = min(x for x, _ in flat.values()), min(y for _, y in flat.values())
    span = max(max(x - left, y - top) for x, y in flat.values()) or 1
    points = {cell: complex((x - left) / span, (y - top) / span) for cell, (x, y) in flat.items()}

    distinct = list(dict.fromkeys(points.values()))
    sample = distinct[:: len(distinct) // 30 + 1]
    gaps = [min((plane.length(a - b) for b in distinct if b != a), default=1.0) for a in sample]
    # One far-off cell must not blow the map up to many times the size that its cells need.
    gap = max(median(gaps), 1 / (3 * len(points)))
    return {cell: point / gap for cell, point in points.items()}


def _by_neighbours(graph: Graph, cells: list[int]) -> Iterator[dict[int, complex]]:
    """Draws each connected part of the cells that have no position."""
    left = set(cells)
    among = [[other for other in near if other in left] for near in graph]
    for cell in cells:
        if cell in left:
            members = sorted(hops_from(among, cell))
            left.difference_update(members)
            index = {member: number for number, member in enumerate(members)}
            part = [[index[other] for other in among[each]] for each in members]
            drawn = draw_connected(part, _LAYOUT_BUDGET * len(part) // len(cells))
            yield dict(zip(members, drawn, strict=True))


def _packed(pieces: list[dict[int, complex]]) -> dict[int, complex]:
    """Sets the pieces side by side, in rows."""
    boxes = [_bounds(list(piece.values())) for piece in pieces]
    area = math.fsum((size.real + 1) * (size.imag + 1) for _, size in boxes)
    width = max(_ROOMY_WIDTH, math.sqrt(2 * area))
    placed = {}
    x = y = bottom = 0.0
    for piece, (corner, size) in zip(pieces, boxes, strict=True):
        if x and x + size.real > width:
            x, y = 0.0, bottom
        placed.update({cell: point - corner + complex(x, y) for cell, point in piece.items()})
        x, bottom = x + size.real + 1, max(bottom, y + size.imag + 1)
    return placed


def _separated(points: list[complex]) -> list[complex]:
    """Moves each point that would cover an earlier one along a spiral, in search of room."""
    squares: defaultdict[complex, list[complex]] = defaultdict(list)
    around = [complex(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)]
    spirals: defaultdict[complex, Iterator[int]] = defaultdict(lambda: count(1))
    spots = []
    for point in points:
        spot = point
        for _ in range(_MOST_NUDGES):
            square = _rounded(spot)
            nearby = (other for step in around for other in squares.get(square + step, ()))
            if all(plane.length(spot - other) >= _LEAST_GAP for other in nearby):
                break
            turn = next(spirals[_rounded(point)])
            spot = point + 0.2 * math.sqrt(turn) * plane.direction(turn * _GOLDEN_ANGLE)
        squares[_rounded(spot)].append(spot)
        spots.append(spot)
    return spots


def _links(graph: Graph, pixels: list[complex]) -> Iterator[tuple[int, int, str]]:
    """Yields the SVG path between each pair of neighbours."""
    for one, near in enumerate(graph):
        for other in near:
            if one < other:
                start, end = pixels[one], pixels[other]
                # A straight line through a third cell would look like two links.
                hidden = any(_lies_between(pixels[third], start, end) for third in near[:16])
                bend = f"Q{_pair(_above_middle(start, end))} " if hidden else "L"
                yield one, other, f"M{_pair(start)}{bend}{_pair(end)}"


def _skeleton(graph: Graph, pixels: list[complex]) -> list[tuple[int, int, str]]:
    """The shortest links: those for which no third cell is clearly nearer to both ends."""
    if sum(map(len, graph)) > 2 * _MOST_LINKS:
        return []
    pairs = set()
    for one, near in enumerate(graph):
        nearest = sorted((plane.length(pixels[one] - pixels[n]), n) for n in near)[:_DENSE]
        for span, other in nearest:
            detours = (max(a, plane.length(pixels[n] - pixels[other])) for a, n in nearest)
            if min(detours) > 0.9 * span:
                pairs.add((min(one, other), max(one, other)))
    return [(a, b, f"M{_pair(pixels[a])}L{_pair(pixels[b])}") for a, b in sorted(pairs)]


def _lies_between(point: complex, start: complex, end: complex) -> bool:
    way, span = plane.unit(end - start), plane.length(end - start)
    along, aside = plane.dot(way, point - start), plane.cross(way, point - start)
    return 0.05 * span < along < 0.95 * span and abs(aside) < 20


def _above_middle(start: complex, end: complex) -> complex:
    """Returns the control point of a link that must curve."""
    sideways = plane.rotated(plane.unit(end - start), 1j) * min(
        84, 40 + plane.length(end - start) / 10
    )
    return (start + end) / 2 + (sideways if sideways.imag < 0 else -sideways)


def _bounds(points: list[complex]) -> tuple[complex, complex]:
    """Returns the corner and the size of the points' bounding box."""
    xs, ys = [point.real for point in points] or [0], [point.imag for point in points] or [0]
    return complex(min(xs), min(ys)), complex(max(xs) - min(xs), max(ys) - min(ys))


def _rounded(point: complex) -> complex:
    return complex(round(point.real), round(point.imag))


def _pair(point: complex) -> str:
    return f"{round(point.real)} {round(point.imag)}"
