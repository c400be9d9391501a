"""Sets of small numbers, held as the bits of an integer."""

from bisect import bisect_left
from collections.abc import Iterable
from functools import reduce
from operator import or_

_FEW = 32
"""Beyond so many numbers, going by bytes or digits beats shifting ever longer integers."""


def mask_of(numbers: Iterable[int]) -> int:
    """The set of these numbers."""
    numbers = list(numbers)
    if len(numbers) <= _FEW:
        mask = 0
        for number in numbers:
            mask |= 1 << number
        return mask
    bits = bytearray(max(numbers) // 8 + 1)
    for number in numbers:
        bits[number >> 3] |= 1 << (number & 7)
    return int.from_bytes(bits, "little")


def members(mask: int) -> list[int]:
    """The set's numbers, in rising order."""
    if mask.bit_count() > _FEW:
        return [number for number, digit in enumerate(reversed(f"{mask:b}")) if digit == "1"]
    numbers = []
    while mask:
        numbers.append(highest := mask.bit_length() - 1)
        mask ^= 1 << highest
    return numbers[::-1]


def first_n(count: int) -> int:
    """The set of the numbers below `count`."""
    return (1 << count) - 1


def smallest(mask: int) -> int:
    """The smallest member, or -1 if there is none."""
    return (mask & -mask).bit_length() - 1


def lowest(mask: int, count: int) -> int:
    """The set of the `count` smallest members, or of all if there are fewer."""
    widths = range(mask.bit_length())
    return mask & first_n(bisect_left(widths, count, key=lambda w: (mask & first_n(w)).bit_count()))


def union(masks: Iterable[int]) -> int:
    """The numbers that are in any of the sets."""
    return reduce(or_, masks, 0)
