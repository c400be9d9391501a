"""Finds a CSV file's header row and its separator."""

import re
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.source import Position
from fbc.model.wording import listed
from fbc.spec import units
from fbc.spec.csv_records import Splitter
from fbc.spec.numbers import in_ascii
from fbc.spec.schema import OTHER_SPELLINGS, OWN_PREFIX, Rule
from fbc.spec.tree import Locator

AXES = ("x", "y", "z")
_SEPARATORS = (",", ";", "\t", "|")
_DECLARED_SEPARATOR = re.compile(r'"?sep=([^\n"])', re.IGNORECASE)
_ROWS_SEARCHED = 50
_FILLED_LINE = re.compile("[^\n]+")
LONGEST_HEADING = 200
_HEADING = re.compile(
    r"[#*\s]*([A-Za-z]+)(?:\s*[(\[]([^()\[\]]*)[)\]]|[\s_/,]+(?:in )?(\w+))?[*:\s]*"
)


class Header(NamedTuple):
    splitter: Splitter
    start: int
    headings: list[str]


def meaning(heading: str, rule: Rule) -> tuple[str | None, str]:
    """The key that a heading names, and the unit or remark beside it."""
    if heading.startswith(OWN_PREFIX):
        return heading, ""
    if heading.startswith(OWN_PREFIX.upper()):  # The whole header row was capitalised.
        return heading.lower(), ""
    found = _HEADING.fullmatch(in_ascii(heading)) if len(heading) <= LONGEST_HEADING else None
    if not found:
        return None, ""
    word, in_brackets, suffix = found[1].lower(), found[2] or "", found[3] or ""
    key = OTHER_SPELLINGS.get(word, word)
    is_axis = key in AXES and "position" in rule.properties
    if not (key in rule.properties or is_axis) or (suffix and not units.unit_named(suffix)):
        return None, ""
    return key, in_brackets.strip().removeprefix("in ") or suffix


def find_header(locator: Locator, rule: Rule) -> Header:
    """The first row, under any separator, that names the most keys. Titles may stand above it."""
    declared = _DECLARED_SEPARATOR.match(locator.source.text)
    best, most = None, 0
    for separator in (declared[1],) if declared else _SEPARATORS:
        splitter = Splitter(locator, separator)
        for line in islice(_FILLED_LINE.finditer(locator.source.text), _ROWS_SEARCHED):
            # With the wrong separator, quotes seem out of place.
            with suppress(InputError):
                start, headings = next(splitter.records(line.start()), (0, []))
                keys = {meaning(heading, rule)[0] for heading in headings}
                if (known := len(keys & {*rule.properties, *AXES})) > most:
                    best, most = Header(splitter, start, headings), known
    if best is None:
        needed = listed([" or ".join(f"`{key}`" for key in group) for group in rule.needs])
        refusal = Diagnostic(
            codes.CSV_SYNTAX,
            f"{locator.source.path} has no header row",
            Position(locator.source),
            f"name the columns in the first row: at least {needed}; "
            "a YAML file's name must end in .yaml",
        )
        raise InputError([refusal])
    return best
