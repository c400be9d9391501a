"""Finds a CSV file's header row and its separator."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.wording import listed
from fbc.reader.csv.splitter import SEPARATORS, Splitter
from fbc.reader.literals import units
from fbc.reader.literals.numbers import in_ascii
from fbc.reader.schema.rules import CHANCES, OTHER_SPELLINGS, OWN_PREFIX, SchemaRule
from fbc.reader.source.findings import quoted
from fbc.reader.source.tree import Locator

AXES = ("x", "y", "z")
_COORDINATES = (*AXES, "position")
LENGTHS = (*_COORDINATES, "radius")
NAME_LISTS = ("neighbours", "joins", "cells", "after")
ONE_ROW_FOR_EACH_CELL = (
    "write one row for each cell, with its `name`, and in `neighbours` all the cells that it hears"
)
SPLIT_THE_COLUMN = (
    "remove the quotes around each line; in a spreadsheet, split the column (Text to Columns) "
    "and save it again"
)
_LINK_ENDS = re.compile(
    r"\b(?:from|src|source|tx|sender|transmitter)\b.*\b(?:to|dst|dest\w*|target|rx|receiver)\b"
    r"|\b(?:rssi|snr|pdr|neighbou?r|peer)\b|^(cell|node|ap) (?:a )?\1(?: b)?$"
)
_DECLARED_SEPARATOR = re.compile(r'"?sep=([^\n"])', re.IGNORECASE)
_ROWS_SEARCHED = 50
FILLED_LINE = re.compile("[^\n]+")
LONGEST_HEADING = 200
_HEADING = re.compile(
    r"[#*\s]*([A-Za-z]+)(?:\s*[(\[]([^()\[\]]*)[)\]]|(?:[\s_/,]+(?:in )?|(?=%))(%|\w+(?:/s)?))?"
    r"[*:\s]*"
)


class Header(NamedTuple):
    """A header row, and the splitter whose separator it was found with."""

    splitter: Splitter
    start: int
    headings: list[str]


def meaning(heading: str, rule: SchemaRule) -> tuple[str | None, str]:
    """The key that a heading names, and the unit or remark beside it."""
    if heading.startswith(OWN_PREFIX):
        return heading, ""
    if heading.startswith(OWN_PREFIX.upper()):  # The whole header row was capitalised.
        return heading.lower(), ""
    if len(heading) > LONGEST_HEADING:
        return None, ""
    if "_" in (joined := re.sub("[ -]", "_", heading.lower())) and joined in rule.properties:
        return joined, ""  # A key of two words, which is no key with a unit.
    found = _HEADING.fullmatch(in_ascii(heading))
    if not found:
        return None, ""
    word, in_brackets, suffix = found[1].lower(), found[2] or "", found[3] or ""
    key = OTHER_SPELLINGS.get(word, word)
    is_axis = key in AXES and "position" in rule.properties
    is_unit = (
        units.unit_named(suffix)
        or (key in LENGTHS and units.length_named(suffix))
        or (key == "rate" and units.bitrate_named(suffix))
        or (key in CHANCES and units.percent_named(suffix))
    )
    if not (key in rule.properties or is_axis) or (suffix and not is_unit):
        return None, ""
    return key, in_brackets.strip().removeprefix("in ") or suffix


def ends_in_length(heading: str) -> bool:
    """Whether a unit of length stands without brackets, as in `x_m`."""
    found = _HEADING.fullmatch(in_ascii(heading))
    return bool(found and found[3] and units.length_named(found[3]))


def find_header(locator: Locator, rule: SchemaRule) -> Header:
    """The first row, under any separator, that names the most keys. Titles may stand above it."""
    rows = list(first_rows(locator))
    best = max(rows, key=lambda row: len(_keys(row.headings, rule)), default=None)
    keys = _keys(best.headings, rule) if best else set()
    if rule.definition == "cell" and "name" not in keys:
        _refuse_links(rows)
    if best is None or not keys:
        raise _no_header(locator, rows, rule)
    return best


def first_rows(locator: Locator) -> Iterator[Header]:
    """Yields each of the first lines as a candidate header, under each separator."""
    declared = _DECLARED_SEPARATOR.match(locator.source.text)
    for separator in (declared[1],) if declared else SEPARATORS:
        splitter = Splitter(locator, separator)
        for line in islice(FILLED_LINE.finditer(locator.source.text), _ROWS_SEARCHED):
            # With the wrong separator, quotes seem out of place.
            with suppress(InputError):
                yield Header(splitter, *next(splitter.records(line.start()), (0, [])))


def _keys(headings: list[str], rule: SchemaRule) -> set[str | None]:
    return {meaning(heading, rule)[0] for heading in headings} & {*rule.properties, *AXES}


def _refuse_links(rows: list[Header]) -> None:
    """Raises if the file lists pairs of cells, as a survey does, and not cells."""
    split = [row for row in rows if len(row.headings) > 1]
    row = max(split, key=lambda row: len(row.headings), default=None)
    if row is None or any(map(units.parse_quantity, row.headings)):
        return
    words = re.findall("[a-z]+", " ".join(row.headings)[:LONGEST_HEADING].lower())
    # `cell,neighbours` is a list of cells whose first column is misnamed.
    if _LINK_ENDS.search(" ".join(words)) and not {"neighbours", "neighbors"} & set(words):
        columns = listed([quoted(heading) for heading in row.headings if heading])
        message = f"this file lists links, not cells: its columns are {columns}"
        survey = "if they are measured, name the file as `survey` under `interference`"
        raise _refusal(row, message, f"{survey}; or {ONE_ROW_FOR_EACH_CELL}")


def _no_header(locator: Locator, rows: list[Header], rule: SchemaRule) -> InputError:
    """Explains why no row can be the header."""
    path = locator.source.path
    for row in rows:
        first = row.headings[0] if row.headings else ""
        for separator in SEPARATORS:
            if first and _keys([part.strip(' "') for part in first.split(separator)], rule):
                if locator.source.text.startswith('"', row.start):
                    message = "each whole line is in quotes, so it is one value and not a row"
                    return _refusal(row, message, SPLIT_THE_COLUMN)
                message = f"the columns are separated by {separator!r}, not as `sep=` says"
                return _refusal(row, message, "correct the first line, or delete it")
    needed = listed([" or ".join(f"`{key}`" for key in group) for group in rule.needs])
    hint = f"name the columns in the first row: at least {needed}"
    widest = max(rows, key=lambda row: len(row.headings), default=None)
    if widest is None or len(widest.headings) < 2:
        hint += ", with commas between; a YAML file's name must end in .yaml"
    elif rule.definition == "cell":
        hint = f"start with a header row, and {ONE_ROW_FOR_EACH_CELL}"
    if widest is None or not widest.headings:
        message = f"{path} is empty, and has not even a header row"
        return InputError([Diagnostic(codes.CSV_SYNTAX, message, locator.position(0), hint)])
    found = listed([quoted(heading) for heading in widest.headings if heading], most=4)
    message = f"no row of {path} names a column of {rule.definition}s; this one has {found}"
    return _refusal(widest, message, hint)


def _refusal(row: Header, message: str, hint: str) -> InputError:
    position = row.splitter.position(row.start, 0)
    return InputError([Diagnostic(codes.CSV_SYNTAX, message, position, hint)])
