"""Finds a survey's header row, and in it the columns of a link's two ends and its signal."""

import re

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError, Related
from fbc.model.spelling import either
from fbc.model.wording import listed
from fbc.reader.csv.header import SPLIT_THE_COLUMN, Header, first_rows
from fbc.reader.csv.splitter import SEPARATORS
from fbc.reader.literals.numbers import in_ascii
from fbc.reader.schema.rules import OWN_PREFIX
from fbc.reader.source.findings import quoted
from fbc.reader.source.tree import Locator

_ENDS = (("from", "src", "source"), ("to", "dst", "target"))
_ROLES = ("sender", "receiver", "signal")
_WANTED = (
    *(f"no column {either([f'`{word}`' for word in words])}" for words in _ENDS),
    "no column whose heading contains `rssi`",
)
_LINEAR_UNIT = re.compile(r"%|(?<![a-z])(?:percent|pct|[munp\u03bc\xb5]w)(?![a-z])")
_LAYOUT = "start with a row such as `from,to,rssi`, and write one link in each row below it"


def find_survey_columns(locator: Locator) -> tuple[Header, tuple[int, ...]]:
    """Returns the header row, and the ranks of the sender, the receiver and the signal."""
    rows = [row for row in first_rows(locator) if row.headings]
    if not rows:
        message = f"{locator.source.path} is empty, and has not even a header row"
        raise InputError([Diagnostic(codes.CSV_SYNTAX, message, locator.position(0), _LAYOUT)])
    header = max(rows, key=lambda row: (sum(map(bool, _ranks(row.headings))), _is_split(row)))
    ranks = _ranks(header.headings)
    if not all(ranks):
        raise InputError([_missing(header, ranks)])
    if mistakes := [*_repeats(header, ranks), *_check_unit(header, ranks[2][0])]:
        raise InputError(mistakes)
    return header, tuple(first for first, *_ in ranks)


def _is_split(row: Header) -> bool:
    return len(row.headings) > 1


def _ranks(headings: list[str]) -> list[list[int]]:
    """For each of the `_ROLES`, the columns that have it."""
    words = [in_ascii(heading).lower().strip("#*: ") for heading in headings]
    ends = [[rank for rank, word in enumerate(words) if word in names] for names in _ENDS]
    signals = [
        rank
        for rank, word in enumerate(words)
        if "rssi" in word and not word.startswith(OWN_PREFIX)
    ]
    return [*ends, signals]


def _missing(header: Header, ranks: list[list[int]]) -> Diagnostic:
    position, first = header.splitter.position(header.start, 0), header.headings[0]
    is_quoted = header.splitter.locator.source.text.startswith('"', header.start)
    if is_quoted and any(all(_ranks(first.replace('"', "").split(mark))) for mark in SEPARATORS):
        message = "each whole line is in quotes, so it is one value and not a row"
        return Diagnostic(codes.CSV_SYNTAX, message, position, SPLIT_THE_COLUMN)
    lacks = ", and ".join(wanted for wanted, found in zip(_WANTED, ranks, strict=True) if not found)
    has = listed([quoted(heading) for heading in header.headings if heading])
    message = f"the survey has {lacks}; this row has {has}"
    return Diagnostic(codes.MISSING_KEY, message, position, _LAYOUT)


def _repeats(header: Header, ranks: list[list[int]]) -> list[Diagnostic]:
    splitter, start, headings = header
    return [
        Diagnostic(
            codes.DUPLICATE_KEY,
            f"columns {quoted(headings[found[0]])} and {quoted(headings[found[1]])} "
            f"could both be the {role}",
            splitter.position(start, found[1]),
            f"keep one; delete any other, or start its name with `{OWN_PREFIX}`",
            (Related("the other is here", splitter.position(start, found[0])),),
        )
        for role, found in zip(_ROLES, ranks, strict=True)
        if len(found) > 1
    ]


def _check_unit(header: Header, rank: int) -> list[Diagnostic]:
    heading = header.headings[rank]
    if not _LINEAR_UNIT.search(heading.lower()):
        return []
    message = f"column {quoted(heading)} is not in dBm, so it cannot be held against `threshold`"
    position = header.splitter.position(header.start, rank)
    return [Diagnostic(codes.INVALID_VALUE, message, position, "convert the column to dBm")]
