"""Finds a CSV file's header row and separator, and what each column stands for."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from fbc.model.codes import Code
from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError, Related
from fbc.model.source import Position
from fbc.model.wording import listed
from fbc.spec import units
from fbc.spec.csv_records import Splitter
from fbc.spec.findings import Findings, clipped, quoted
from fbc.spec.keys import synonym
from fbc.spec.numbers import in_ascii
from fbc.spec.schema import OTHER_SPELLINGS, OWN_PREFIX, Rule
from fbc.spec.suggest import either, nearest
from fbc.spec.tree import Locator

AXES = ("x", "y", "z")
_SEPARATORS = (",", ";", "\t", "|")
_DECLARED_SEPARATOR = re.compile(r'"?sep=([^\n"])', re.IGNORECASE)
_ROWS_SEARCHED = 50
_FILLED_LINE = re.compile("[^\n]+")
_LONGEST_HEADING = 200
_HEADING = re.compile(
    r"[#*\s]*([A-Za-z]+)(?:\s*[(\[]([^()\[\]]*)[)\]]|[\s_/,]+(?:in )?(\w+))?[*:\s]*"
)
_UNITS = {
    "time": (*units.NANOSECONDS, units.SLOTS),
    "size": (*units.BYTES, units.FRAGMENTS),
}


class Column(NamedTuple):
    rank: int
    heading: str
    unit: str = ""


class Header:
    def __init__(self, splitter: Splitter, start: int, headings: list[str], rule: Rule) -> None:
        self.splitter = splitter
        self.start = start
        self.headings = headings
        self._rule = rule
        self.columns: dict[str, Column] = {}
        self.broken: set[str] = set()
        """Keys whose column was refused or is missing, which no row should be blamed for."""

    def read_columns(self, findings: Findings) -> None:
        unknown = []
        for rank, heading in enumerate(self.headings):
            key, remark = _meaning(heading, self._rule)
            if key is None:
                unknown += [rank] * bool(heading)
            elif key in self.columns:
                findings.add(self._repeated(rank, self.columns[key]))
            else:
                self.columns[key] = Column(rank, heading)
                findings.extend(self.set_unit(key, remark, self.start))
        findings.extend(self._unknown(rank) for rank in unknown)
        findings.extend(self._missing())
        if "position" in self.columns and "x" in self.columns:
            findings.add(self._repeated(self.columns["x"].rank, self.columns["position"]))

    def set_unit(self, key: str, remark: str, start: int) -> Iterator[Diagnostic]:
        """`remark` stands beside the column's name, or under it in the record at `start`."""
        column, rule = self.columns[key], self._rule.properties.get(key)
        allowed = _UNITS.get(rule.definition or "") if rule else None
        if key in ("load", "spare"):
            allowed = ("grants", units.SLOTS)
        if not (allowed and remark) or remark.lower() in ("optional", "-"):
            return
        unit = units.unit_named(remark) or remark.lower()
        if unit not in allowed:
            self.broken.add(key)
            yield Diagnostic(
                codes.INVALID_VALUE,
                f"{quoted(remark)} is not a unit of `{key}`",
                self.splitter.position(start, column.rank),
                f"convert the column to {either(allowed)}",
            )
        elif rule and rule.definition:
            self.columns[key] = column._replace(unit=unit)

    def _at(self, kind: Code, rank: int, message: str, hint: str) -> Diagnostic:
        return Diagnostic(kind, message, self.splitter.position(self.start, rank), hint)

    def _repeated(self, rank: int, first: Column) -> Diagnostic:
        return Diagnostic(
            codes.DUPLICATE_KEY,
            f"column {quoted(self.headings[rank])} gives what another column gives too",
            self.splitter.position(self.start, rank),
            f"delete one, or start its name with `{OWN_PREFIX}`",
            (Related("the other is here", self.splitter.position(self.start, first.rank)),),
        )

    def _unknown(self, rank: int) -> Diagnostic:
        heading, rule = self.headings[rank], self._rule
        words = re.findall(r"[^\W\d_]+", heading[:_LONGEST_HEADING].lower())
        absent = [key for key in rule.keys if key not in self.columns]
        near = _near_key(words, absent)
        guess = synonym("_".join(words), rule) or synonym("".join(words[:1]), rule)
        if words == [rule.definition]:
            guess = "name"
        if guess in absent and (guess,) in rule.needs:
            near = near or guess
        keep = f"to keep it as your own, name it `{OWN_PREFIX}{clipped(heading)}`"
        if near:
            self.broken.add(near)
            message = f"column {quoted(heading)} is not known, but is close to `{near}`"
            return self._at(codes.UNKNOWN_KEY, rank, message, f"name it `{near}`; or, {keep}")
        hint = f"if it means `{guess}`, name it so; {keep}" if guess in absent else keep
        return self._at(codes.UNKNOWN_COLUMN, rank, f"column {quoted(heading)} is not read", hint)

    def _missing(self) -> Iterator[Diagnostic]:
        groups = self._rule.needs
        if self.columns.keys() & AXES:
            groups += [("x",), ("y",)]
        for group in groups:
            if not (self.columns.keys() | self.broken) & set(group):
                self.broken.update(("position",) if group[0] in AXES else group)
                message = f"there is no column {either([f'`{key}`' for key in group])}"
                yield self._at(codes.MISSING_KEY, 0, message, "add it to the header row")


def _near_key(words: list[str], absent: list[str]) -> str | None:
    """Finds `deadline` in `Max. deadline`, `dead line` and `deadlin (ms)`."""
    candidates = ("".join(words), *(word for word in words if len(word) > 2))
    return next(filter(None, (nearest(word, absent, likeness=0.75) for word in candidates)), None)


def _meaning(heading: str, rule: Rule) -> tuple[str | None, str]:
    """The key that a heading names, and the unit or remark beside it."""
    if heading.startswith(OWN_PREFIX):
        return heading, ""
    if heading.startswith(OWN_PREFIX.upper()):  # The whole header row was capitalised.
        return heading.lower(), ""
    found = _HEADING.fullmatch(in_ascii(heading)) if len(heading) <= _LONGEST_HEADING else None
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
                keys = {_meaning(heading, rule)[0] for heading in headings}
                if (known := len(keys & {*rule.properties, *AXES})) > most:
                    best, most = Header(splitter, start, headings, rule), known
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
