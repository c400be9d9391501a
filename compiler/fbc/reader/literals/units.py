"""Parses times, sizes, lengths, bit rates and chances: a number, and perhaps a unit."""

import re
from fractions import Fraction
from typing import NamedTuple

from fbc.reader.literals.numbers import NUMBER, parse_number

NANOSECONDS = {"ns": 1, "us": 10**3, "ms": 10**6, "s": 10**9}
BYTES = {"B": 1, "kB": 1000, "KiB": 1024}
METRES = {
    "mm": Fraction(1, 1000),
    "cm": Fraction(1, 100),
    "m": Fraction(1),
    "km": Fraction(1000),
    "ft": Fraction(3048, 10_000),
}
BITS_PER_SECOND = {"bit/s": 1, "kbit/s": 10**3, "Mbit/s": 10**6}
SLOTS = "slots"
FRAGMENTS = "fragments"
PERCENT = "%"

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
_LENGTHS = {unit: unit for unit in METRES} | {"foot": "ft", "feet": "ft"}
_LENGTHS |= {
    prefix + word: unit
    for prefix, unit in {"milli": "mm", "centi": "cm", "": "m", "kilo": "km"}.items()
    for word in ("metre", "metres", "meter", "meters")
}
# `MB/s` and `MBps` are bytes.
_BITRATE = re.compile(r"([kKmM]?)(?:(?i:bits?/s(?:ec)?)|b/s|bps)")
_BITRATES = {"": "bit/s", "k": "kbit/s", "m": "Mbit/s"}
_QUANTITY = re.compile(rf"({NUMBER})\s*(%|(?:[^\W\d_]+(?:/[^\W\d_]+)?)?)")


class Quantity(NamedTuple):
    """A number as it was typed, and its unit."""

    digits: str
    unit: str
    """In its usual spelling if it is known; empty for a bare number."""

    @property
    def amount(self) -> int | Fraction:
        return parse_number(self.digits) or 0

    def __str__(self) -> str:
        return f"{self.digits}{' ' * (self.unit in (SLOTS, FRAGMENTS))}{self.unit}"


def unit_named(word: str) -> str | None:
    """The usual spelling of a unit of time or size."""
    return word if word in BYTES else _UNITS.get(word.casefold())


def length_named(word: str) -> str | None:
    """The usual spelling of a unit of length."""
    return _LENGTHS.get(word.casefold())


def bitrate_named(word: str) -> str | None:
    """The usual spelling of a unit of bit rate."""
    found = _BITRATE.fullmatch(word)
    return _BITRATES[found[1].lower()] if found else None


def percent_named(word: str) -> str | None:
    """The sign for any spelling of per cent."""
    return PERCENT if word.casefold() in (PERCENT, "pct", "percent", "per cent") else None


def any_unit_named(word: str) -> str | None:
    """The usual spelling of a unit of any kind."""
    return unit_named(word) or length_named(word) or bitrate_named(word) or percent_named(word)


def parse_quantity(text: str) -> Quantity | None:
    """Splits text such as `20 ms` into number and unit; None if it is no quantity."""
    found = _QUANTITY.fullmatch(text)
    if not found:
        return None
    digits, word = found.groups()
    return Quantity(digits.removeprefix("+"), word and (any_unit_named(word) or word))


def parse_chance(text: str) -> Fraction | None:
    """Reads a bare number or a percentage, whatever its size; None if the text is neither."""
    quantity = parse_quantity(text)
    if quantity is None or quantity.unit not in ("", PERCENT):
        return None
    return Fraction(quantity.amount, 100 if quantity.unit else 1)
