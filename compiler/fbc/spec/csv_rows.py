"""Tells a CSV file's entries from its titles, remarks, units and repeated headers."""

import re
from collections.abc import Iterator

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic
from fbc.spec.csv_columns import Columns
from fbc.spec.findings import Findings, quoted
from fbc.spec.units import parse_quantity, unit_named

CsvRecord = tuple[int, list[str]]
"""Where a record starts, and its fields."""


def data_records(columns: Columns, findings: Findings) -> Iterator[CsvRecord]:
    _check_titles(columns, findings)
    splitter, header_start, headings = columns.header
    text, is_first = splitter.locator.source.text, True
    for start, fields in splitter.records(header_start):
        if start == header_start or (len(fields) > 1 and fields == headings):
            continue
        if text.startswith("#", start) and not fields[0][1:2].isdigit():
            if _is_remark(fields, headings):
                continue
            message = f"this row is read as an entry, although it starts with {quoted(fields[0])}"
            hint = "delete the row to leave it out, or put the value in quotes to keep it"
            findings.add(
                Diagnostic(codes.COMMENTED_ROW, message, splitter.position(start, 0), hint)
            )
        if is_first and _is_units(fields, columns):
            for key, column in list(columns.by_key.items()):
                remark = "".join(fields[column.rank : column.rank + 1])
                columns.set_unit(key, remark.strip("()[]"), start)
        else:
            yield start, fields
        is_first = False


def _check_titles(columns: Columns, findings: Findings) -> None:
    """A title may stand above the header. A flow there, as sorting can leave it, would be lost."""
    period = columns.by_key.get("period")
    if period is None:
        return
    splitter, header_start, headings = columns.header
    for line in re.finditer("[^\n]+", splitter.locator.source.text[:header_start]):
        fields = [field.strip(' "') for field in line[0].split(splitter.separator)]
        if len(fields) >= len(headings) and parse_quantity(fields[period.rank].replace(",", ".")):
            message = "this row looks like a flow, but stands above the header row"
            hint = "move the row that names the columns to the top"
            position = splitter.locator.position(*line.span())
            findings.add(Diagnostic(codes.CSV_SYNTAX, message, position, hint))
            return


def _is_remark(fields: list[str], headings: list[str]) -> bool:
    return not any(fields[1:]) and (len(headings) > 1 or fields[0][1:2].isspace())


def _is_units(fields: list[str], columns: Columns) -> bool:
    name = columns.by_key.get("name")
    remarks = [field.strip("()[]-") for field in fields]
    is_named = name is None or any(remarks[name.rank : name.rank + 1])
    return not is_named and all(map(unit_named, filter(None, remarks)))
