"""Splits CSV text into records and fields.

The standard library's reader cannot say where a field stands, and in its tolerant mode lets an
unclosed quote swallow the rows below without a word.
"""

import re
from collections.abc import Iterator

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.source import Position
from fbc.reader.source import limits
from fbc.reader.source.tree import Locator

SEPARATORS = (",", ";", "\t", "|")


class Splitter:
    """Splits one file's text at one separator, and finds any field's position on demand."""

    def __init__(self, locator: Locator, separator: str) -> None:
        self.locator = locator
        self.separator = separator
        self._text = locator.source.text
        stop = re.escape(separator)
        self._blank = re.compile(rf"[\s{stop}]*\n")
        # `="007"` is how exports keep a spreadsheet from reading text as a number.
        self._field = re.compile(
            rf' *+(?:=?"((?:[^"]++|"")*+)" *|(?!")([^{stop}\n]*+))(?={stop}|\n|\Z)'
        )

    def records(self, start: int) -> Iterator[tuple[int, list[str]]]:
        """The offset and trimmed fields of each record that is not blank. Raises `InputError`."""
        text = self._text
        while start < len(text):
            end = text.find("\n", start)
            end = len(text) if end < 0 else end
            line = text[start:end]
            if len(line) > limits.CSV_COLUMNS and line.count(self.separator) > limits.CSV_COLUMNS:
                message = f"this row has more values than the limit of {limits.CSV_COLUMNS:,}"
                where = self.locator.position(start)
                raise InputError([limits.exceeded(message, where, "write one entry a row")])
            if '"' in line:
                matches = list(self._matches(start))
                fields = [found[2] or (found[1] or "").replace('""', '"') for found in matches]
                end = matches[-1].end()
            else:
                fields = line.split(self.separator)
            fields = list(map(str.strip, fields))
            if any(fields):
                yield start, fields
            elif blank := self._blank.match(text, end):  # A sheet can end in a million such rows.
                end = blank.end() - 1
            start = end + 1

    def position(self, start: int, index: int, heading: str | None = None) -> Position:
        """Locates a field of the record at `start`, or the record's end if it is too short."""
        for rank, found in enumerate(self._matches(start)):
            if rank == index:
                first = found.end() - len(found[0].lstrip())
                return self.locator.position(first, first + len(found[0].strip()), heading)
        return self.locator.position(found.end(), heading=heading)

    def quoted_across_lines(self, start: int) -> Iterator[tuple[int, int, int]]:
        """For each field of a record whose quotes span lines: its rank, and where they stand."""
        for rank, found in enumerate(self._matches(start)):
            if "\n" in (found[1] or ""):
                yield rank, found.start(1) - 1, found.end(1)

    def _matches(self, start: int) -> Iterator[re.Match[str]]:
        """Yields a match for each field of a record. Raises at a quote that is out of place."""
        while found := self._field.match(self._text, start):
            yield found
            if not self._text.startswith(self.separator, found.end()):
                return
            start = found.end() + 1
        refusal = Diagnostic(
            codes.CSV_SYNTAX,
            "this quote is not closed where its value ends",
            self.locator.position(self._text.index('"', start)),
            'put quotes around the whole value, and write a quote inside it as ""; '
            "in place of a ditto mark, repeat the value",
        )
        raise InputError([refusal])
