"""The chance that a message is missed, where each try fails independently of the others.

Everything is exact, but that a power of more than `_EXACT_BITS` keeps only 400 digits. No float
can show the difference, and a message of a billion fragments takes no longer than a short one.
"""

from collections.abc import Iterator, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import count, islice
from typing import Any

from fbc.model.plant import FlowSpec, Superframe

MOST_RETRIES = 1000

_EXACT_BITS = 10_000
_ROUNDED = Context(prec=400, Emin=-10_000)
"""What underflows here stays below the least float, even after the most retries."""
_DAY_NS = 86_400 * 10**9


@lru_cache(maxsize=4096)
def miss_chance(size: int, retries: int, loss: Fraction) -> Fraction:
    """The chance that more than `retries` of a message's `size + retries` tries fail."""
    return Fraction(*next(islice(_miss_ratios(size, loss), retries, None)))


@lru_cache(maxsize=4096)
def least_retries(size: int, loss: Fraction, reliability: Fraction) -> int | None:
    """The fewest retries that miss with at most 1 - `reliability`; None beyond `MOST_RETRIES`."""
    allowed = 1 - reliability
    for retries, (missed, whole) in enumerate(islice(_miss_ratios(size, loss), MOST_RETRIES + 1)):
        if missed * allowed.denominator <= allowed.numerator * whole:
            return retries
    return None


def loss_figures(
    flow: FlowSpec[Any], upstream: Sequence[FlowSpec[Any]], worst_delay: int, superframe: Superframe
) -> dict[str, Any]:
    """An admitted flow's `miss_probability`, `misses_survived` and `trips_per_day`, or None each.

    `upstream` is the flow and all that it waits for. Those without a loss count as lossless.
    """
    arrivals = [
        _arrival_chance(each.size, each.retries, *each.loss.as_integer_ratio())
        for each in upstream
        if each.loss is not None
    ]
    miss = _ROUNDED.subtract(1, reduce(_ROUNDED.multiply, arrivals)) if arrivals else None
    survived = trips = None
    if flow.watchdog is not None:
        survived = (flow.watchdog - worst_delay) // flow.period - 1
        if miss is not None and superframe.slot_time_ns is not None:
            messages = _decimal(_DAY_NS / Fraction(flow.period * superframe.slot_time_ns))
            in_a_row = _ROUNDED.power(miss, survived + 1) if survived >= 0 else 1
            trips = float(_ROUNDED.multiply(messages, in_a_row))
    return {
        "miss_probability": None if miss is None else float(miss),
        "misses_survived": survived,
        "trips_per_day": trips,
    }


def _miss_ratios(size: int, loss: Fraction) -> Iterator[tuple[int, int]]:
    """Yields the chance of a miss with 0, 1, 2 and more retries, as ratios that are not reduced.

    Each retry adds the chance that the message arrives with its very last try.
    """
    last, whole = _power(1 - loss, size).as_integer_ratio()
    arrived = last
    for retry in count(1):
        yield max(whole - arrived, 0), whole
        last *= loss.numerator * (size + retry - 1)
        scale = loss.denominator * retry
        arrived, whole = arrived * scale + last, whole * scale


@lru_cache(maxsize=4096)
def _arrival_chance(size: int, retries: int, lost: int, of: int) -> Decimal:
    """The loss comes in two parts, since a long loop asks often and a fraction is slow to hash."""
    return _decimal(1 - miss_chance(size, retries, Fraction(lost, of)))


def _power(base: Fraction, exponent: int) -> Fraction:
    if exponent * base.denominator.bit_length() <= _EXACT_BITS:
        return base**exponent
    return Fraction(_ROUNDED.power(_decimal(base), exponent))


def _decimal(number: Fraction) -> Decimal:
    return _ROUNDED.divide(number.numerator, number.denominator)
