"""Judges whether a line of a CSV file, wherever it stands, reads as an entry."""

import re

from fbc.reader.csv.columns import Columns
from fbc.reader.schema.rules import AUTO
from fbc.reader.source.tree import means_nothing

_VALUE = re.compile(
    r"[-+\u2212]?[.,]?[0-9][0-9.,_' ]*(?:[eE][-+]?[0-9]+)? ?[^\W\d_]{0,12}(?:(?<=bit)/s|%)?"
)
_RELEASE = re.compile(f"(?i:{AUTO})|{_VALUE.pattern}")
_ADDRESS = re.compile(r"(?:[0-9A-Fa-f]{2,4}[-:.]?){3,8}")


def typed_values(fields: list[str], columns: Columns) -> int | None:
    """How many numbers and addresses stand in their columns; None if the row is no entry."""
    filled = filled_keys(fields, columns)
    if not all(filled.keys() & group for group in columns.rule.needs):
        return None
    kinds = {**dict.fromkeys(columns.numeric, _VALUE), "release": _RELEASE, "mac": _ADDRESS}
    fits = [kinds[key].fullmatch(text) for key, text in filled.items() if key in kinds]
    return len(fits) if all(fits) else None


def filled_keys(fields: list[str], columns: Columns) -> dict[str, str]:
    """Returns the row's values by key, without those that mean nothing."""
    return {
        key: fields[column.rank]
        for key, column in columns.by_key.items()
        if column.rank < len(fields) and not means_nothing(fields[column.rank])
    }


def reads_as_row(line: str, separator: str, columns: Columns) -> bool:
    """Whether a piece of text would be an entry if it were split at this separator."""
    first, _, rest = line.partition(separator)
    header = columns.header
    is_prose = rest.startswith(" ") and not columns.is_padded
    if is_prose or first.lstrip().startswith("#"):
        return False
    fields = [field.strip(' "') for field in line.split(separator)]
    typed = typed_values(fields, columns)
    return typed is not None and (typed > 0 or len(fields) == len(header.headings))
