"""Counts a CSV file's entries from its text, many times faster than they can be read."""

import re
from itertools import islice

from fbc.model.source import Source
from fbc.reader.csv.header import find_header
from fbc.reader.literals.units import any_unit_named
from fbc.reader.schema.rules import SchemaRule
from fbc.reader.source.tree import Locator

_LINE = r'[^"\n]*+(?:"[^"\n]*+"[^"\n]*+)*+(?:\n|\Z)'
"""One whose quotes all close on it, so that it is one row."""
_ROWS_SEARCHED = 50


def skim_rows(source: Source, rule: SchemaRule, most: int) -> int:
    """No more than the file's entries. Counting may stop once it has passed `most`.

    Raises `InputError` if the file has no header row.
    """
    splitter, start, headings = find_header(Locator(source), rule)
    # Remarks and rules start with no letter or digit, and a repeated header starts like the first.
    word = re.escape(re.split(r"\W", headings[0])[0])
    entry = rf' *+"?(?!(?i:{word})\b)\w'
    counted = rf"(?:(?!{entry}|\Z){_LINE})*+(?={entry}){_LINE}"
    firsts = (fields[0] for _, fields in islice(splitter.records(start), _ROWS_SEARCHED))
    count = -1 if any(map(any_unit_named, firsts)) else 0  # That may be the row of units.
    for size in (1000, 1):
        run = re.compile(f"(?:{counted}){{{size}}}")
        while count <= most and (found := run.match(source.text, start)):
            count, start = count + size, found.end()
    return max(count, 0)
