"""Finds the points within a distance of each other, exactly and in near-linear time."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import product
from math import lcm

_Point = tuple[int, int, int]


class SpatialHash:
    """Points in boxes as wide as the reach, so that only adjacent boxes need comparing."""

    def __init__(self, positions: Mapping[int, tuple[Fraction, ...]], reach: Fraction) -> None:
        denominators = {axis.denominator for point in positions.values() for axis in point}
        scale = lcm(reach.denominator, *denominators)
        self._reach = int(reach * scale)
        self._points: dict[int, _Point] = {}
        for index, position in positions.items():
            x, y, *z = (axis.numerator * scale // axis.denominator for axis in position)
            self._points[index] = (x, y, z[0] if z else 0)
        self._boxes: defaultdict[_Point, list[tuple[int, int, int, int]]] = defaultdict(list)
        for index, point in self._points.items():
            self._boxes[_box(point, self._reach)].append((index, *point))

    def least_pairs(self) -> int:
        """A quick lower bound: all points in a box of half the reach are within reach."""
        crowds = Counter(_box(point, self._reach // 2) for point in self._points.values())
        return sum(crowd * (crowd - 1) // 2 for crowd in crowds.values())

    def later_neighbours(self) -> Iterator[tuple[int, list[int]]]:
        """Each point's index, with the higher indices that are within reach of it."""
        is_flat = len({box[2] for box in self._boxes}) == 1
        steps = list(product((-1, 0, 1), (-1, 0, 1), (0,) if is_flat else (-1, 0, 1)))
        boxes, square = self._boxes, self._reach**2
        for (i, j, k), members in boxes.items():
            near = [each for a, b, c in steps for each in boxes.get((i + a, j + b, k + c), ())]
            for index, x, y, z in members:
                yield index, [
                    other
                    for other, u, v, w in near
                    if other > index
                    and (x - u) * (x - u) + (y - v) * (y - v) + (z - w) * (z - w) <= square
                ]  # fmt: skip


def _box(point: _Point, width: int) -> _Point:
    x, y, z = point
    return (x // width, y // width, z // width) if width else point
