"""Converts the model's exact numbers to JSON's, and back."""

from fractions import Fraction

from fbc.model.plant import REWARD_SCALE


def json_number(value: Fraction) -> int | float:
    """Returns a whole number as it is, and any other as the nearest float."""
    return value.numerator if value.denominator == 1 else float(value)


def exact_unless_edited(shown: Fraction, exact: Fraction) -> Fraction:
    """Returns the exact value, unless somebody has edited the rounded one beside it."""
    return exact if exact is shown or float(exact) == float(shown) else shown


def reward_number(thousandths: int) -> int | float:
    """Converts a reward to the spec's unit. With at most 15 digits, its float prints exactly."""
    whole, rest = divmod(thousandths, REWARD_SCALE)
    return thousandths / REWARD_SCALE if rest else whole
