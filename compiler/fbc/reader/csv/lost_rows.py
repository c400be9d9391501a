"""Finds rows of a CSV file that would vanish, or be taken for one long name."""

from collections.abc import Iterator
from contextlib import suppress

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError, Related
from fbc.reader.csv.columns import Columns
from fbc.reader.csv.header import FILLED_LINE, NAME_LISTS, SPLIT_THE_COLUMN
from fbc.reader.csv.likeness import filled_keys, reads_as_row, typed_values
from fbc.reader.csv.splitter import SEPARATORS
from fbc.reader.source.findings import quoted


def rows_above_header(columns: Columns) -> Iterator[Diagnostic]:
    """Reports an entry that sorting left above the header, where only titles may stand."""
    splitter, header_start, _ = columns.header
    text, noun = splitter.locator.source.text, columns.rule.definition
    doubt = None
    for line in FILLED_LINE.finditer(text, 0, header_start):
        fields = [field.strip(' "') for field in line[0].split(splitter.separator)]
        with suppress(InputError):
            fields = next(splitter.records(line.start()))[1] if '"' in line[0] else fields
        typed = typed_values(fields, columns)
        if typed is None or line[0].startswith(("#", "sep=", "```", "~~~")):
            continue
        position, filled = splitter.locator.position(*line.span()), filled_keys(fields, columns)
        mend = "move the row that names the columns to the top"
        if typed and len(filled) > 2:
            message = f"this row looks like a {noun}, but stands above the header row"
            yield Diagnostic(codes.CSV_SYNTAX, message, position, mend)
            return
        is_like_a_title = len(filled) == 1 and (len(columns.by_key) > 1 or " " in line[0])
        if not (doubt or is_like_a_title):
            message = f"this row is skipped as a title, although it could be a {noun}"
            hint = f"if it is one, {mend}; if not, start it with `#`"
            doubt = Diagnostic(codes.SKIPPED_ROW, message, position, hint)
    if doubt:
        yield doubt


def swallowed_rows(start: int, width: int, columns: Columns) -> Iterator[Diagnostic]:
    """Reports rows that two stray quotes, such as ditto marks, have made into one value."""
    splitter = columns.header.splitter
    text, separator = splitter.locator.source.text, splitter.separator
    listings = {column.rank for key, column in columns.by_key.items() if key in NAME_LISTS}
    for rank, opening, closing in splitter.quoted_across_lines(start):
        if rank in listings:
            continue  # Names may stand on several lines, and each is looked up.
        first, *later = FILLED_LINE.finditer(
            text, text.rfind("\n", 0, opening) + 1, _line_end(text, closing)
        )
        # The last line has the record's other fields, so it proves nothing if the first lacks them.
        if rank < width - 1 and not _is_whole_row(first[0], columns):
            later.pop()
        row = next((line for line in later if reads_as_row(line[0], separator, columns)), None)
        if row:
            at = splitter.locator.position(*row.span())
            yield Diagnostic(
                codes.CSV_SYNTAX,
                f"this quote runs on to line {splitter.locator.position(closing).line}, "
                f"and swallows the row {quoted(row[0])}",
                splitter.locator.position(opening),
                "close it on its own line; in place of a ditto mark, repeat the value; "
                'a value with an inch mark is written "5"" pipe"',
                (Related("this row would be lost", at),),
            )


def _line_end(text: str, offset: int) -> int:
    end = text.find("\n", offset)
    return len(text) if end < 0 else end


def _is_whole_row(line: str, columns: Columns) -> bool:
    return line.count(columns.header.splitter.separator) >= len(columns.header.headings) - 1


def unsplit_row(start: int, fields: list[str], columns: Columns) -> Diagnostic | None:
    """Reports a lone value that is really a whole row, in quotes or with another separator."""
    splitter, value = columns.header.splitter, fields[0]
    # Where blank fields follow, a single mark is more likely part of a name.
    least = 1 if len(fields) == 1 else max(2, len(fields) - 1)
    for separator in SEPARATORS:
        if value.count(separator) >= least and reads_as_row(value, separator, columns):
            if separator == splitter.separator:
                message = "this whole line is in quotes, so it is one value and not a row"
                hint = SPLIT_THE_COLUMN
            else:
                message = (
                    f"this row is separated by {separator!r}, "
                    f"but the header row by {splitter.separator!r}"
                )
                hint = "use one separator in the whole file"
            return Diagnostic(codes.CSV_SYNTAX, message, splitter.position(start, 0), hint)
    return None
