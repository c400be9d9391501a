"""Parses decimal numbers exactly."""

import re
from fractions import Fraction

from fbc.model.codes import spec as codes
from fbc.reader.source import limits
from fbc.reader.source.findings import BadValueError, quoted

_DIGITS = r"[0-9]++(?:_[0-9]++)*+"
NUMBER = rf"[-+]?(?:{_DIGITS}(?:\.(?:{_DIGITS})?)?|\.{_DIGITS})(?:[eE][-+]?[0-9]+)?"
_NUMBER = re.compile(NUMBER)
TWO_WAYS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
"""A number whose mark is a decimal one in some countries, and marks thousands in others."""
_LOOKALIKES = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)} | {0x2212: ord("-")}


def in_ascii(text: str) -> str:
    """Replaces the full-width forms of East Asian keyboards, and the typographic minus."""
    return text if text.isascii() else text.translate(_LOOKALIKES)


def parse_number(text: str) -> int | Fraction | None:
    """Parses a decimal number; None if the text is none. Leading zeros never mean octal."""
    if len(text) <= limits.DIGITS and text.isascii() and text.isdigit():
        return int(text)
    if not _NUMBER.fullmatch(text):
        return None
    mantissa, _, exponent = text.replace("_", "").lower().partition("e")
    if max(len(mantissa), len(exponent)) > limits.DIGITS or (
        abs(int(exponent or 0)) > limits.EXPONENT
    ):
        raise BadValueError(
            codes.LIMIT_EXCEEDED,
            f"is {quoted(text)}, beyond the limit of {limits.DIGITS} digits "
            f"and an exponent of {limits.EXPONENT}",
            "write a number of ordinary size",
        )
    number = Fraction(f"{mantissa}e{exponent or 0}")
    return number.numerator if number.denominator == 1 else number
