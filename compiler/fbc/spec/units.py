"""Times and sizes as they are written: a number, and perhaps a unit."""

import re
from fractions import Fraction
from typing import NamedTuple

from fbc.spec.numbers import NUMBER, parse_number

NANOSECONDS = {"ns": 1, "us": 10**3, "ms": 10**6, "s": 10**9}
BYTES = {"B": 1, "kB": 1000, "KiB": 1024}
SLOTS = "slots"
FRAGMENTS = "fragments"

_SPELLINGS = {
    "ns": "ns nsec nanosecond nanoseconds",
    "us": "us \u03bcs usec \u03bcsec microsecond microseconds",
    "ms": "ms msec millisecond milliseconds",
    "s": "s sec second seconds",
    "B": "byte bytes",
    SLOTS: "slot slots",
    FRAGMENTS: "fragment fragments",
}
# Case is ignored, but not in B, kB and KiB: `b` may mean bits, and `KB` 1,000 or 1,024 bytes.
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_QUANTITY = re.compile(rf"({NUMBER})\s*([^\W\d_]*)")


class Quantity(NamedTuple):
    digits: str
    unit: str
    """In its usual spelling if it is known; empty for a bare number."""

    @property
    def amount(self) -> int | Fraction:
        return parse_number(self.digits) or 0

    def __str__(self) -> str:
        return f"{self.digits}{' ' * (self.unit in (SLOTS, FRAGMENTS))}{self.unit}"


def unit_named(word: str) -> str | None:
    return word if word in BYTES else _UNITS.get(word.casefold())


def parse_quantity(text: str) -> Quantity | None:
    found = _QUANTITY.fullmatch(text)
    if not found:
        return None
    return Quantity(found[1].removeprefix("+"), unit_named(found[2]) or found[2])
