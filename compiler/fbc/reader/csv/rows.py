"""Tells a CSV file's entries from its titles, remarks, units, rules and repeated headers."""

import re
from collections.abc import Iterator

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.reader.csv.columns import Columns
from fbc.reader.csv.header import meaning
from fbc.reader.csv.lost_rows import rows_above_header, swallowed_rows, unsplit_row
from fbc.reader.literals.units import any_unit_named
from fbc.reader.source.findings import Findings, quoted

CsvRecord = tuple[int, list[str]]
"""Where a record starts, and its fields."""

_RULE = re.compile(r"[-=+:|,;\t ]*(?:--|==|-[:|+]|[:|+]-)[-=+:|,;\t ]*(?:\n|\Z)")
"""The line under the header of a table in Markdown, or from a database's console."""
_FENCE = re.compile(r"(?:```|~~~)\w*\s*")
_MARKUP = re.compile(r"`|\*\*|\\\||\]\(|<br")


def data_records(columns: Columns, findings: Findings) -> Iterator[CsvRecord]:
    """Yields the records that are entries. Raises `InputError` if rows cannot be told apart."""
    findings.extend(rows_above_header(columns))
    is_first = True
    for start, fields in _filled_records(columns):
        if _repeats_header(start, fields, columns) or _is_remark(start, fields, columns, findings):
            continue
        if is_first and _is_units(fields, columns):
            for key, column in list(columns.by_key.items()):
                remark = "".join(fields[column.rank : column.rank + 1])
                columns.set_unit(key, remark.strip("()[]"), start)
        else:
            yield start, fields
        is_first = False


def is_ornament(line: str) -> bool:
    """Whether a line is a table's rule or a code fence."""
    return bool(_RULE.fullmatch(line) or _FENCE.fullmatch(line))


def _filled_records(columns: Columns) -> Iterator[CsvRecord]:
    """The records below the header, without rules, and each known to be just one row."""
    splitter, header_start, _ = columns.header
    text, is_markdown = splitter.locator.source.text, False
    for start, fields in splitter.records(header_start):
        line = text[start : text.find("\n", start) + 1 or None]
        if '"' in line and (lost := list(swallowed_rows(start, len(fields), columns))):
            raise InputError(lost)
        if start == header_start or _FENCE.fullmatch(line):
            continue
        if _RULE.fullmatch(line):
            is_markdown = splitter.separator == "|"
            continue
        if is_markdown and ("|" not in line or _MARKUP.search(line)):
            message = "this is a Markdown table, and this line has markup or is not one of its rows"
            hint = "keep only the table, in plain text; or save it as CSV"
            position = splitter.locator.position(start, start + len(line))
            raise InputError([Diagnostic(codes.CSV_SYNTAX, message, position, hint)])
        if not any(fields[1:]) and (unsplit := unsplit_row(start, fields, columns)):
            raise InputError([unsplit])
        yield start, fields


def _repeats_header(start: int, fields: list[str], columns: Columns) -> bool:
    """Whether a row repeats the header, as in joined files. Raises if it differs."""
    splitter, _, headings = columns.header
    if len(headings) < 2 or "name" not in map(str.lower, fields):
        return fields == headings and len(fields) > 1
    stated, first = ([meaning(text, columns.rule) for text in row] for row in (fields, headings))
    if sum(key is not None for key, _ in stated) < 2:
        return fields == headings
    if _without_blanks(stated) != _without_blanks(first):
        message = "this is a second header row, with other columns or units than the first"
        hint = "put each table in a file of its own, and include both"
        raise InputError([Diagnostic(codes.CSV_SYNTAX, message, splitter.position(start, 0), hint)])
    return True


def _without_blanks(meanings: list[tuple[str | None, str]]) -> dict[int, tuple[str, str]]:
    return {
        rank: (key, any_unit_named(remark) or remark)
        for rank, (key, remark) in enumerate(meanings)
        if key
    }


def _is_remark(start: int, fields: list[str], columns: Columns, findings: Findings) -> bool:
    """Whether a row is a `#` comment. One that is filled in is an entry, with a warning."""
    splitter, _, headings = columns.header
    if not splitter.locator.source.text.startswith("#", start) or fields[0][1:2].isdigit():
        return False
    if not any(fields[1:]) and (len(headings) > 1 or fields[0][1:2].isspace()):
        return True
    message = f"this row is read as an entry, although it starts with {quoted(fields[0])}"
    hint = "delete the row to leave it out, or put the value in quotes to keep it"
    findings.add(Diagnostic(codes.COMMENTED_ROW, message, splitter.position(start, 0), hint))
    return False


def _is_units(fields: list[str], columns: Columns) -> bool:
    """Whether a row holds only units for the columns above it."""
    name = columns.by_key.get("name")
    remarks = [field.strip("()[]-") for field in fields]
    is_named = name is None or any(remarks[name.rank : name.rank + 1])
    return not is_named and all(any_unit_named(word) for word in remarks if word)
