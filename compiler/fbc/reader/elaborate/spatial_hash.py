"""Finds the balls that touch each other, exactly and in near-linear time."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import product
from math import lcm

_Point = tuple[int, int, int]
_Ball = tuple[int, int, int, int, int]
"""An index, a centre and a radius."""


class SpatialHash:
    """Balls in boxes as wide as they are, so that only adjacent boxes need comparing.

    Each doubling of the radius has a grid of its own, or one large ball would widen every box.
    """

    def __init__(
        self, centres: Mapping[int, tuple[Fraction, ...]], radii: Mapping[int, Fraction]
    ) -> None:
        denominators = {axis.denominator for point in centres.values() for axis in point}
        scale = lcm(*{radius.denominator for radius in radii.values()}, *denominators)
        levels: defaultdict[int, list[_Ball]] = defaultdict(list)
        for index, centre in centres.items():
            lengths = (radii[index], *centre)
            radius, x, y, *z = (each.numerator * scale // each.denominator for each in lengths)
            levels[radius.bit_length()].append((index, x, y, z[0] if z else 0, radius))
        self._levels = [levels[level] for level in sorted(levels)]

    def least_pairs(self) -> int:
        """A quick lower bound: all balls in a box as wide as their radius touch."""
        crowds = Counter(
            (level, _box(ball, width))
            for level, balls in enumerate(self._levels)
            for width in (min(ball[4] for ball in balls),)
            for ball in balls
        )
        return sum(crowd * (crowd - 1) // 2 for crowd in crowds.values())

    def touching(self) -> Iterator[tuple[int, list[int]]]:
        """Yields an index with some of those whose balls touch its own. Each pair comes once."""
        for level, balls in enumerate(self._levels):
            width = 2 * max(ball[4] for ball in balls)
            boxes = _boxes(balls, width)
            yield from _touching(boxes, boxes)
            for smaller in self._levels[:level]:
                yield from _touching(_boxes(smaller, width), boxes)


def _touching(
    own: Mapping[_Point, list[_Ball]], boxes: Mapping[_Point, list[_Ball]]
) -> Iterator[tuple[int, list[int]]]:
    """Compares each ball of one grid with those around it in another, or in the same."""
    is_flat = len({box[2] for box in (*own, *boxes)}) == 1
    steps = list(product((-1, 0, 1), (-1, 0, 1), (0,) if is_flat else (-1, 0, 1)))
    for (i, j, k), members in own.items():
        near = [each for a, b, c in steps for each in boxes.get((i + a, j + b, k + c), ())]
        for index, x, y, z, r in members:
            after = index if own is boxes else -1
            yield index, [
                other
                for other, u, v, w, s in near
                if other > after
                and (x - u) * (x - u) + (y - v) * (y - v) + (z - w) * (z - w) <= (r + s) * (r + s)
            ]  # fmt: skip


def _boxes(balls: list[_Ball], width: int) -> dict[_Point, list[_Ball]]:
    boxes = defaultdict(list)
    for ball in balls:
        boxes[_box(ball, width)].append(ball)
    return boxes


def _box(ball: _Ball, width: int) -> _Point:
    _, x, y, z, _ = ball
    return (x // width, y // width, z // width) if width else (x, y, z)
