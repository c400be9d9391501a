"""Geometry on complex numbers that gives the same bits on every Python and every processor.

IEEE 754 fixes the result of +, -, *, / and the square root, and `math.fsum` is exact. Nothing fixes
that of `sum` on floats, `**`, trigonometry, `abs` of a complex number, or the product or quotient
of two. A symmetric drawing turns on the last bit, so the map uses these in their place.
"""

import math
from collections.abc import Sequence

_SERIES_TERMS = 24
_REFINEMENTS = 6


def dot(one: complex, other: complex) -> float:
    """The dot product of two vectors."""
    return one.real * other.real + one.imag * other.imag


def cross(one: complex, other: complex) -> float:
    """The cross product of two vectors: positive if `other` is anticlockwise from `one`."""
    return one.real * other.imag - one.imag * other.real


def length(vector: complex) -> float:
    """A vector's Euclidean length."""
    return math.sqrt(vector.real * vector.real + vector.imag * vector.imag)


def unit(vector: complex) -> complex:
    """The vector's direction; that of the x axis if it has none."""
    size = length(vector)
    return vector / size if size else 1 + 0j


def mean(points: Sequence[complex]) -> complex:
    """The centroid of some points."""
    xs, ys = (point.real for point in points), (point.imag for point in points)
    return complex(math.fsum(xs), math.fsum(ys)) / len(points)


def rotated(point: complex, by: complex) -> complex:
    """The point, turned about the origin by the angle of the unit vector `by`."""
    return complex(dot(by.conjugate(), point), cross(by.conjugate(), point))


def direction(turns: float) -> complex:
    """The unit vector at an angle given in whole turns, by the series of the exponential."""
    angle = math.tau * (turns - round(turns))
    x, y = 1.0, 0.0
    for term in range(_SERIES_TERMS, 0, -1):
        x, y = 1 - y * angle / term, x * angle / term
    return complex(x, y)


def turns_of(vector: complex) -> float:
    """A vector's angle in whole turns, from -1/2 to 1/2, by fixed-point iteration."""
    aim = unit(vector)
    turns = 0.0 if aim.real >= 0 else -0.5 if aim.imag < 0 else 0.5
    for _ in range(_REFINEMENTS):
        turns += cross(direction(turns), aim) / math.tau
    return turns
