"""The kinds of value that schedule.json holds."""

import re
from fractions import Fraction
from typing import Any, TypeVar, get_args

from fbc.model.plant import (
    MOST_CHANNELS,
    MOST_SLOTS,
    REWARD_SCALE,
    AdmissionMethod,
    Direction,
    Tuning,
)
from fbc.model.schedule import Layout
from fbc.schedule_json.syntax.fields import Kind

T = TypeVar("T")

_LARGEST = 10**30
_MAC = re.compile(r"[0-9a-fA-F]{2}(([:-][0-9a-fA-F]{2}){5}|([:-][0-9a-fA-F]{2}){7})")


def _whole(description: str, least: int, most: int = _LARGEST) -> Kind[int]:
    def convert(raw: Any) -> int | None:
        # Tools that hold every number as a float write 3.0 for 3.
        number = int(raw) if type(raw) is float and raw.is_integer() else raw
        return number if type(number) is int and least <= number <= most else None

    return Kind(description, convert, 1)


def _list_of(description: str, item: Kind[T], sizes: range | None = None) -> Kind[tuple[T, ...]]:
    def convert(raw: Any) -> tuple[T, ...] | None:
        if type(raw) is not list or (sizes is not None and len(raw) not in sizes):
            return None
        items = tuple(value for value in map(item.convert, raw) if value is not None)
        return items if len(items) == len(raw) else None

    return Kind(description, convert, ())


def _one_of(literal: Any) -> Kind[Any]:
    choices = get_args(literal)
    description = f"one of {', '.join(choices)}"
    return Kind(description, lambda raw: raw if raw in choices else None, choices[0])


def _decimal(raw: Any) -> Fraction | None:
    if type(raw) is int:
        return Fraction(raw) if abs(raw) <= 10**300 else None
    return Fraction(repr(raw)) if type(raw) is float else None


def _period(raw: Any) -> Fraction | None:
    period = _decimal(raw)
    return period if period is not None and raw > 0 else None


def _chance(raw: Any) -> Fraction | None:
    chance = _decimal(raw)
    return chance if chance is not None and 0 <= chance <= 1 else None


def _figure(raw: Any) -> float | None:
    figure = _decimal(raw)
    return float(figure) if figure is not None and figure >= 0 else None


def _fraction(raw: Any) -> Fraction | None:
    well_formed = type(raw) is str and re.fullmatch(r"-?[0-9]{1,300}(/[1-9][0-9]{0,999})?", raw)
    return Fraction(raw) if well_formed else None


def _thousandths(raw: Any) -> int | None:
    reward = raw if type(raw) is int else _decimal(raw)
    # Rounding forgives another tool's 0.30000000000000004.
    return round(reward * REWARD_SCALE) if reward is not None and 0 <= reward <= _LARGEST else None


def _name(raw: Any) -> str | None:
    # A cell called 1 loses its quotes easily.
    return raw if type(raw) is str and raw else str(raw) if type(raw) is int else None


def _mac(raw: Any) -> str | None:
    well_formed = type(raw) is str and _MAC.fullmatch(raw)
    return raw.lower().replace("-", ":") if well_formed else None


def _channels(raw: Any) -> tuple[int, ...] | None:
    channels = INTEGERS.convert(raw) or ()
    return channels if 0 < len(channels) == len(set(channels)) <= MOST_CHANNELS else None


def _some_numbers(raw: Any) -> tuple[int | None, ...] | None:
    numbers = tuple(map(INTEGER.convert, raw)) if type(raw) is list else None
    return numbers if numbers is not None and numbers.count(None) == raw.count(None) else None


def _route(raw: Any) -> tuple[str, ...] | None:
    cells = NAMES.convert(raw)
    if cells is None or len(set(cells)) < len(cells):
        return None
    return cells if len(cells) > 1 else ()


INTEGER = _whole("a whole number of at most 30 digits", -_LARGEST)
COUNT = _whole("a whole number from 0 up, of at most 30 digits", 0)
POSITIVE = _whole("a whole number from 1 up, of at most 30 digits", 1)
SLOT_COUNT = _whole(f"a whole number from 1 to {MOST_SLOTS:,}", 1, MOST_SLOTS)
INTEGERS = _list_of("a list of whole numbers", INTEGER)
CHANNELS = Kind[tuple[int, ...]](
    f"a list of 1 to {MOST_CHANNELS} different whole numbers", _channels, ()
)

NAME = Kind("a name in double quotes", _name, "")
NAMES = _list_of("a list of names in double quotes", NAME)
ROUTE = Kind[tuple[str, ...]]("a list of different names in double quotes", _route, ())
"""A list of one cell is no route, as in the spec."""
TEXT = Kind[str]("text in double quotes", lambda raw: raw if type(raw) is str else None, "")
FLAG = Kind[bool]("true or false", lambda raw: raw if type(raw) is bool else None, False)
MAC = Kind('an address of 6 or 8 bytes, such as "02:00:00:00:00:01"', _mac, "")
MACS = _list_of("a list of addresses of 6 or 8 bytes", MAC)
MOTE_CHANNELS = Kind[tuple[int | None, ...]]("a list of whole numbers and nulls", _some_numbers, ())

REWARD = Kind("a number from 0 up", _thousandths, 0)
PERIOD = Kind("a number of slots above 0", _period, Fraction(1))
RELEASE = Kind[Any](
    'a whole number from 0 up, or "auto"',
    lambda raw: raw if raw == "auto" else COUNT.convert(raw),
    "auto",
)
CHANCE = Kind("a number from 0 to 1", _chance, Fraction(0))
FIGURE = Kind("a number from 0 up", _figure, 0.0)
FRACTION = Kind('a fraction such as "625/32"', _fraction, Fraction(1))
POSITION = _list_of("two or three numbers", Kind("", _decimal, Fraction(0)), range(2, 4))
FRACTIONS = _list_of('a list of fractions such as "625/32"', FRACTION)

DIRECTION: Kind[Direction] = _one_of(Direction)
TUNING: Kind[Tuning] = _one_of(Tuning)
METHOD: Kind[AdmissionMethod] = _one_of(AdmissionMethod)
LAYOUT: Kind[Layout] = _one_of(Layout)
