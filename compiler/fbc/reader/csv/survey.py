"""Parses a survey: a CSV file with a row for each measured link."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.source import Position, Source
from fbc.reader.csv.header import FILLED_LINE, SPLIT_THE_COLUMN
from fbc.reader.csv.rows import is_ornament
from fbc.reader.csv.splitter import SEPARATORS
from fbc.reader.csv.survey_header import find_survey_columns
from fbc.reader.literals.numbers import in_ascii
from fbc.reader.source.findings import Findings, quoted
from fbc.reader.source.tree import Locator

# No signal is in the thousands, so either mark is a decimal one.
_SIGNAL = re.compile(r"'?([-+\u2013]?) ?([0-9]{1,3}(?:[.,][0-9]*)?(?:e[-+]?0?[0-3])?) ?(?:dbm?)?")
_ACCOUNTING = re.compile(r"\(([0-9.,]+)\)|([0-9.,]+)-")
"""How a spreadsheet's number format may write a negative."""
_NOT_HEARD = frozenset({"", "-", "--", "\u2013", "\u2014", "-inf", "-infinity", "\\n", "#n/a"})
_NOT_HEARD |= {"n/a", "na", "nan", "none", "null"}
_CLOSED_QUOTES = re.compile(r'[^"\n]*+(?:"[^"\n]*+"[^"\n]*+)*+(?:\n|\Z)')
_SIGNALS_REMEMBERED = 2**16


class Measurement(NamedTuple):
    """One row of a survey."""

    start: int
    """The row's offset in the file."""
    sender: str
    receiver: str
    signal: Decimal | None
    """In dBm; None if nothing was heard."""


class SurveyFile:
    """The rows of a survey, which are read one at a time since there may be millions."""

    def __init__(self, source: Source, findings: Findings) -> None:
        """Raises `InputError` unless the file has the three columns."""
        self._header, self._ranks = find_survey_columns(Locator(source))
        self._splitter = self._header.splitter
        self._text = source.text
        self._findings = findings
        self._signal = lru_cache(_SIGNALS_REMEMBERED)(_signal)

    def position(self, start: int, column: int) -> Position:
        """Locates a row's sender (0), receiver (1) or signal (2)."""
        rank = self._ranks[column]
        return self._splitter.position(start, rank, self._header.headings[rank])

    def measurements(self) -> Iterator[Measurement]:
        """Yields each row, and reports those that are wrong. Raises if rows would be lost."""
        self._check_titles()
        sender, receiver, signal = self._ranks
        width, has_quotes = len(self._header.headings), '"' in self._text
        for start, fields in self._splitter.records(self._header.start):
            if start == self._header.start:
                continue
            if has_quotes and not _CLOSED_QUOTES.match(self._text, start):
                self._check_quotes(start)
            if len(fields) < width:
                fields += [""] * (width - len(fields))
            strength = self._signal(fields[signal])
            if (
                strength is not False
                and fields[sender]
                and fields[receiver]
                and not any(fields[width:])
            ):
                if strength is not None or not self._is_skipped(start, fields):
                    yield Measurement(start, fields[sender], fields[receiver], strength)
            elif not (self._is_skipped(start, fields) or self._findings.skips(codes.CSV_SYNTAX)):
                self._findings.add(self._fault(start, fields))

    def _is_skipped(self, start: int, fields: list[str]) -> bool:
        """Whether a row without a signal is a header, a remark, a rule or a row of units."""
        line = self._text[start : self._text.find("\n", start) + 1 or None]
        sender, receiver, signal = (fields[rank].lower() for rank in self._ranks)
        headings = [self._header.headings[rank].lower() for rank in self._ranks]
        has_ends = (sender + receiver).strip("()[]-")
        is_units = not has_ends and signal.strip("()[]-") in ("dbm", "db", "")
        return (
            [sender, receiver, signal] == headings
            or (line.startswith("#") and not line[1:2].isdigit())
            or is_ornament(line)
            or (is_units and not self._unsplit(fields))
        )

    def _fault(self, start: int, fields: list[str]) -> Diagnostic:
        """Explains why a row is no measurement."""
        separator, width = self._splitter.separator, len(self._header.headings)
        if any(fields[width:]):
            message = f"this row has {len(fields):,} values, but the header row has {width:,}"
            hint = f"put a value that holds '{separator}' in quotes, or remove the extra one"
            return Diagnostic(
                codes.CSV_SYNTAX, message, self._splitter.position(start, width), hint
            )
        if other := self._unsplit(fields):
            message = f"this row is separated by {other!r}, but the header row by {separator!r}"
            hint = "use one separator in the whole file"
            if other == separator:
                message = "this whole line is in quotes, so it is one value and not a row"
                hint = SPLIT_THE_COLUMN
            return Diagnostic(codes.CSV_SYNTAX, message, self._splitter.position(start, 0), hint)
        column = next((end for end in (0, 1) if not fields[self._ranks[end]]), 2)
        if column < 2:
            message = "this row does not name both ends of its link"
            hint = "fill them in, even where they repeat the row above; or delete the row"
        else:
            message = f"the signal must be a number of dBm, not {quoted(fields[self._ranks[2]])}"
            hint = "write one such as `-71.5`, or leave it blank where nothing was heard"
        return Diagnostic(codes.INVALID_VALUE, message, self.position(start, column), hint)

    def _unsplit(self, fields: list[str]) -> str | None:
        """The separator at which a row's first value would be a whole row, if there is one."""
        return next((mark for mark in SEPARATORS if self._is_link(fields[0].split(mark))), None)

    def _is_link(self, fields: Sequence[str]) -> bool:
        if len(fields) <= max(self._ranks):
            return False
        sender, receiver, signal = (fields[rank].strip(' "') for rank in self._ranks)
        return bool(sender and receiver) and isinstance(_signal(signal), Decimal)

    def _check_titles(self) -> None:
        """Reports a link that sorting left above the header, where only titles may stand."""
        for line in FILLED_LINE.finditer(self._text, 0, self._header.start):
            if not line[0].startswith("#") and self._is_link(
                line[0].split(self._splitter.separator)
            ):
                message = "this row looks like a link, but stands above the header row"
                position = self._splitter.locator.position(*line.span())
                hint = "move the row that names the columns to the top"
                raise InputError([Diagnostic(codes.CSV_SYNTAX, message, position, hint)])

    def _check_quotes(self, start: int) -> None:
        """Raises if two stray quotes, such as ditto marks, have made one value of several rows."""
        for rank, opening, closing in self._splitter.quoted_across_lines(start):
            lines = self._text[opening:closing].split("\n")[1:]
            rows = (line.split(self._splitter.separator) for line in lines)
            if rank in self._ranks or any(map(self._is_link, rows)):
                message = "this quote runs on past the end of its line, and swallows the next row"
                hint = "close it on its own line; in place of a ditto mark, repeat the value"
                position = self._splitter.locator.position(opening)
                raise InputError([Diagnostic(codes.CSV_SYNTAX, message, position, hint)])


def _signal(text: str) -> Decimal | Literal[False] | None:
    """A signal in dBm. None if the text says that there was none, and False if it is neither."""
    text = in_ascii(text).lower()
    if negative := _ACCOUNTING.fullmatch(text):
        text = f"-{negative[1] or negative[2]}"
    if found := _SIGNAL.fullmatch(text):
        return Decimal(found[1].replace("\u2013", "-") + found[2].replace(",", "."))
    return None if text in _NOT_HEARD else False
