"""Reads numbers as spreadsheets write them: with a decimal comma, or with thousands marked."""

import re
from collections.abc import Collection, Iterable

from fbc.model.codes import spec as codes
from fbc.reader.literals.numbers import TWO_WAYS, in_ascii
from fbc.reader.source.findings import BadValueError, quoted

_SPACERS = " \u2009\u202f'\u2019"
_NUMBER = re.compile(
    rf"([-+]?(?:[0-9.,]++|[{_SPACERS}](?=[0-9]{{3}}))++)"
    r"((?:[eE][-+]?[0-9]+)?\s*(?:%|[^\W\d_]*(?:/s(?:ec)?)?))"
)
_OTHER_MARK = {".": ",", ",": "."}


def _written_with(decimal: str) -> re.Pattern[str]:
    """Builds the pattern of a number that has this decimal mark."""
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{_OTHER_MARK[decimal]}{_SPACERS}][0-9]{{3}})+"
    return re.compile(rf"[-+]?(?:{grouped}|[0-9]*+)(?:[{decimal}][0-9]*+)?")


_WRITTEN_WITH = {decimal: _written_with(decimal) for decimal in _OTHER_MARK}


def _decimal_marks(digits: str) -> list[str]:
    """The decimal marks under which these digits are a number."""
    return [mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(digits)]


def plain_chance(text: str) -> str:
    """Rewrites a chance with a decimal point. It has no thousands, so `99,999%` is in no doubt."""
    text = in_ascii(text)
    return text.replace(",", ".") if _NUMBER.fullmatch(text) and text.count(",") == 1 else text


class NumberStyle:
    """Infers a file's decimal mark from all its numbers.

    Only `1,234` and `1.234` can be read two ways. The file's other numbers may settle that.
    """

    def __init__(self, values: Iterable[str], separator: str) -> None:
        numbers = filter(None, map(_NUMBER.fullmatch, values))
        marks = (_decimal_marks(found[1]) for found in numbers)
        self._seen = {each[0] for each in marks if len(each) == 1}
        self._separator = separator
        self._usual = "," if separator == ";" else "."

    def plain(self, text: str, is_whole: bool = False) -> str:
        """Rewrites a number with a decimal point and no other marks, and leaves other text alone.

        The doubt about a whole number is left for its key to explain, as it would in YAML.
        """
        text = in_ascii(text)
        found = _NUMBER.fullmatch(text)
        marks = _decimal_marks(found[1]) if found else []
        if not (found and marks):
            return text
        digits, rest = found.groups()
        decimal = self._decimal_mark(digits[-4]) if TWO_WAYS.fullmatch(digits) else marks[0]
        if decimal is None and not is_whole:
            raise self._ambiguous(text, digits, rest)
        decimal = decimal or digits[-4]
        return re.sub(f"[{_OTHER_MARK[decimal]}{_SPACERS}]", "", digits).replace(",", ".") + rest

    def is_guess(self, text: str) -> bool:
        """Whether only the separator speaks for the reading. A comma leaves no real doubt."""
        found = _NUMBER.fullmatch(text)
        is_open = not self._seen and self._separator != ","
        return bool(is_open and found and TWO_WAYS.fullmatch(found[1]))

    def pads_with_zeros(self, column: Collection[str]) -> bool:
        """Whether a column of whole numbers was merely formatted with three decimals."""
        endings = {(found[1][-4:] if (found := _NUMBER.fullmatch(text)) else "") for text in column}
        return len(self._seen) == 1 and endings == {f"{mark}000" for mark in self._seen}

    def _decimal_mark(self, mark: str) -> str | None:
        """Settles the decimal mark for a number that reads two ways; None if the file cannot."""
        if self._seen == {mark} or (not self._seen and mark == self._usual):
            return mark
        return self._usual if self._seen == {self._usual} else None

    def _ambiguous(self, text: str, digits: str, rest: str) -> BadValueError:
        mark = digits[-4]
        decimal = digits.rstrip("0").rstrip(mark) if digits.endswith("0") else f"{digits}0"
        if self._separator == ",":
            decimal = decimal.replace(",", ".")
        return BadValueError(
            codes.AMBIGUOUS_VALUE,
            f"is {quoted(text)}, where the '{mark}' could mark decimals or thousands",
            f"write `{digits.replace(mark, '')}{rest}` for thousands, "
            f"or `{decimal}{rest}` for decimals",
        )
