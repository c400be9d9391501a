"""The chance that a message loses more frames than it has retries."""

from decimal import MIN_EMIN, Context, Decimal, localcontext
from fractions import Fraction
from functools import lru_cache
from math import comb

PRECISE = Context(prec=60, Emin=MIN_EMIN)
"""An exact power of a chance can have billions of digits, and a float's is not close enough."""
_NEGLIGIBLE = Decimal("1e-40")


def decimal(number: Fraction) -> Decimal:
    """Rounds a fraction to the precision in force."""
    return Decimal(number.numerator) / number.denominator


@lru_cache(maxsize=1024)
def miss_chance(retries: int, tries: int, loss: Fraction) -> Decimal:
    """The chance that more than `retries` of the tries fail, to some forty digits."""
    with localcontext(PRECISE):
        odds, term = decimal(loss / (1 - loss)), decimal(1 - loss) ** tries
        kept = missed = Decimal(0)
        for failures in range(tries + 1):
            if failures <= retries:
                kept += term
            elif 2 * kept < 1:
                return 1 - kept  # No digits cancel, and the other terms may be too many to add.
            elif term <= missed * _NEGLIGIBLE:
                break
            else:
                missed += term
            term *= odds * (tries - failures) / (failures + 1)
        return missed


def reaches(reliability: Fraction, retries: int, tries: int, loss: Fraction) -> bool:
    """Whether a message gets through with at least this chance. A near tie is settled exactly."""
    with localcontext(PRECISE):
        ratio = miss_chance(retries, tries, loss) / decimal(1 - reliability)
        if abs(ratio - 1) > _NEGLIGIBLE.sqrt():
            return ratio < 1
    terms = (comb(tries, n) * loss**n * (1 - loss) ** (tries - n) for n in range(retries + 1))
    return sum(terms) >= reliability
