"""Numbers as spreadsheets write them: with a decimal comma, or with thousands marked."""

import re
from collections.abc import Iterable

from fbc.model.codes import spec as codes
from fbc.spec.findings import BadValueError, quoted
from fbc.spec.numbers import in_ascii

_SPACERS = " \u2009\u202f'\u2019"
_NUMBER = re.compile(
    rf"([-+]?(?:[0-9.,]|[{_SPACERS}](?=[0-9]{{3}}))++)((?:[eE][-+]?[0-9]+)?\s*[^\W\d_]*)"
)
_TWO_WAYS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_OTHER_MARK = {".": ",", ",": "."}


def _written_with(decimal: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{_OTHER_MARK[decimal]}{_SPACERS}][0-9]{{3}})+"
    return re.compile(rf"[-+]?(?:{grouped}|[0-9]*)(?:[{decimal}][0-9]*)?")


_WRITTEN_WITH = {decimal: _written_with(decimal) for decimal in _OTHER_MARK}


def _decimal_marks(digits: str) -> list[str]:
    """The decimal marks under which these digits are a number."""
    return [mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(digits)]


class NumberStyle:
    """Only `1,234` and `1.234` can be read two ways. The file's other numbers may settle that."""

    def __init__(self, values: Iterable[str], separator: str) -> None:
        numbers = filter(None, map(_NUMBER.fullmatch, values))
        marks = (_decimal_marks(found[1]) for found in numbers)
        self._seen = {each[0] for each in marks if len(each) == 1}
        self._usual = "," if separator == ";" else "."

    def plain(self, text: str) -> str:
        """With a decimal point and no other marks. What is no number stays as it is."""
        text = in_ascii(text)
        found = _NUMBER.fullmatch(text)
        marks = _decimal_marks(found[1]) if found else []
        if not (found and marks):
            return text
        digits, rest = found.groups()
        decimal = self._settle(text, digits, rest) if _TWO_WAYS.fullmatch(digits) else marks[0]
        return re.sub(f"[{_OTHER_MARK[decimal]}{_SPACERS}]", "", digits).replace(",", ".") + rest

    def _settle(self, text: str, digits: str, rest: str) -> str:
        mark = digits[-4]
        if self._seen == {mark} or (not self._seen and mark == self._usual):
            return mark
        if self._seen == {self._usual}:
            return self._usual
        raise BadValueError(
            codes.AMBIGUOUS_VALUE,
            f"is {quoted(text)}, where the '{mark}' could mark decimals or thousands",
            f"write `{digits.replace(mark, '')}{rest}` for thousands, "
            f"or `{digits}0{rest}` for decimals",
        )
