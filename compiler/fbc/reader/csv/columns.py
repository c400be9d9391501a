"""Works out which key, in which unit, each column of a CSV file stands for."""

import re
from typing import NamedTuple

from fbc.model.codes import Code
from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, Related
from fbc.model.spelling import either, nearest
from fbc.reader.csv.header import (
    AXES,
    LENGTHS,
    LONGEST_HEADING,
    ONE_ROW_FOR_EACH_CELL,
    Header,
    ends_in_length,
    meaning,
)
from fbc.reader.literals import units
from fbc.reader.schema.keys import synonym
from fbc.reader.schema.rules import CHANCES, OWN_PREFIX, TIMES, SchemaRule
from fbc.reader.source.findings import Findings, clipped, quoted

_TIMES = (*units.NANOSECONDS, units.SLOTS)
_COUNTS = ("grants", units.SLOTS)
_KEYS_OF_TIMES = ("period", "deadline", "release", "processing", "jitter", "watchdog")
_UNITS: dict[str, tuple[str, ...]] = dict.fromkeys(_KEYS_OF_TIMES, _TIMES)
_UNITS |= dict.fromkeys(CHANCES, (units.PERCENT,)) | {"size": (*units.BYTES, units.FRAGMENTS)}
_UNITS |= {"load": _COUNTS, "spare": _COUNTS, "rate": tuple(units.BITS_PER_SECOND)}
_NO_REMARKS = ("", "-", "optional", "required")
_FOREIGN_LENGTHS = {
    word: unit
    for unit, words in {
        "inches": 'in inch inches "',
        "yards": "yd yds yard yards",
        "miles": "mi mile miles",
        "decimetres": "dm",
        "micrometres": "um \u03bcm",
        "degrees": "deg degree degrees \xb0 lat lon latitude longitude",
        "pixels": "px pixel pixels",
    }.items()
    for word in words.split()
}
_FORMAT_2_KEYS = {"cells", "count", "rate", "joins", "radius", "loss", "retries", "reliability"}
_FORMAT_2_KEYS |= {"watchdog", "release", "after", "processing", "jitter", "clock_from"}
_NEEDS_FORMAT_2 = "write `format: 2` at the top of the spec"


class ColumnSet(NamedTuple):
    """Which columns are read, of those that somebody's older file may have for its own ends."""

    new_keys: bool
    length_suffixes: bool
    """Coordinates with a unit but no brackets, such as `x_m`."""

    def narrowed(self, rule: SchemaRule) -> SchemaRule:
        """Returns an entry's rule with only the keys that a column can give."""
        return rule if self.new_keys else rule.without(_format_2_keys(rule))


class Column(NamedTuple):
    """A column that is read: its place, its heading, and the unit of its bare numbers."""

    rank: int
    heading: str
    unit: str = ""
    foreign_unit: str = ""
    """A unit of length that fbc cannot convert."""


class Columns:
    """Maps a header row to the schema's keys, and reports unknown, repeated and missing columns."""

    def __init__(
        self, header: Header, rule: SchemaRule, column_set: ColumnSet, findings: Findings
    ) -> None:
        self.header = header
        self.rule = column_set.narrowed(rule)
        self._findings = findings
        self.by_key: dict[str, Column] = {}
        self.broken: set[str] = set()
        """Keys whose column was refused or is missing, which no row should be blamed for."""
        unknown, skipped = [], set()
        for rank, heading in enumerate(header.headings):
            key, remark = meaning(heading, rule)
            if (key in _format_2_keys(rule) and not column_set.new_keys) or (
                key in AXES and not column_set.length_suffixes and ends_in_length(heading)
            ):
                skipped.add(key)
                hint = f"to have it read, {_NEEDS_FORMAT_2}"
                self._report(
                    codes.UNKNOWN_COLUMN, rank, f"column {quoted(heading)} is not read", hint
                )
            elif key in self.by_key:
                self._refuse_repeat(rank, self.by_key[key])
            elif key:
                self.by_key[key] = Column(rank, heading)
                self.set_unit(key, remark, header.start)
            elif heading:
                unknown.append(rank)
        for rank in unknown:
            self._report_unknown(rank)
        self._report_missing({key for group in rule.needs if skipped & set(group) for key in group})
        if "position" in self.by_key and "x" in self.by_key:
            self._refuse_repeat(self.by_key["x"].rank, self.by_key["position"])
        first_line = header.splitter.locator.source.text[header.start :].partition("\n")[0]
        self.is_padded = f"{header.splitter.separator} " in first_line
        """Whether the header has a space after a separator, as rows then may."""
        self.numeric = [key for key in self.by_key if _holds_number(key, rule)]

    def set_unit(self, key: str, remark: str, start: int) -> None:
        """Takes a column's unit from `remark`, in its heading or in the record at `start`."""
        if remark.lower() in _NO_REMARKS:
            return
        column = self.by_key[key]
        if key in LENGTHS:
            stated = self._with_length(column, remark, start)
        elif key in _UNITS:
            stated = self._with_measure(key, remark, start)
        else:
            return
        before, after = column.unit or column.foreign_unit, stated.unit or stated.foreign_unit
        if before and after and before != after:
            self.broken.add(_whole_key(key))
            message = f"this row gives `{key}` in {after}, but the heading says {before}"
            self._report_at(start, codes.CONTRADICTION, column, message, "keep one of the units")
        elif after:
            self.by_key[key] = stated

    def _with_measure(self, key: str, remark: str, start: int) -> Column:
        """Returns the column with the unit of time, size, rate or chance that `remark` names."""
        column = self.by_key[key]
        unit = units.any_unit_named(remark) or remark.lower()
        if unit not in _UNITS[key]:
            self.broken.add(key)
            message = f"{quoted(remark)} is not a unit of `{key}`"
            hint = f"convert the column to {either(_UNITS[key])}"
            self._report_at(start, codes.INVALID_VALUE, column, message, hint)
            return column
        return column if _UNITS[key] == _COUNTS else column._replace(unit=unit)

    def _with_length(self, column: Column, remark: str, start: int) -> Column:
        """Returns the column with the unit of length in `remark`, as in `m, east`."""
        words = re.findall(r'[^\W\d_]+|["\xb0]', remark.casefold())
        named = {unit for word in words if (unit := units.length_named(word))}
        foreign = next((_FOREIGN_LENGTHS[word] for word in words if word in _FOREIGN_LENGTHS), "")
        has_factor = re.search(r"[0-9] *[a-z]{1,2}\b|/", remark)
        if len(named) == 1 and not has_factor:
            return Column(column.rank, column.heading, named.pop())
        message = f"{quoted(remark)} is no unit that fbc knows, so this column is taken as it is"
        hint = f"keep `range` in the same unit, or convert to {either(list(units.METRES))}"
        self._report_at(start, codes.UNKNOWN_UNIT, column, message, hint)
        return Column(column.rank, column.heading, "", clipped(remark) if named else foreign)

    def _report_at(self, start: int, kind: Code, column: Column, message: str, hint: str) -> None:
        position = self.header.splitter.position(start, column.rank)
        self._findings.add(Diagnostic(kind, message, position, hint))

    def _report(self, kind: Code, rank: int, message: str, hint: str, *related: Related) -> None:
        if not self._findings.skips(kind):
            position = self.header.splitter.position(self.header.start, rank)
            self._findings.add(Diagnostic(kind, message, position, hint, related))

    def _refuse_repeat(self, rank: int, first: Column) -> None:
        other = self.header.splitter.position(self.header.start, first.rank)
        self._report(
            codes.DUPLICATE_KEY,
            rank,
            f"column {quoted(self.header.headings[rank])} gives what another column gives too",
            f"delete one, or start its name with `{OWN_PREFIX}`",
            Related("the other is here", other),
        )

    def _report_unknown(self, rank: int) -> None:
        """Reports an unknown column: an error if it looks like a typo, and else a warning."""
        heading, rule = self.header.headings[rank], self.rule
        words = re.findall(r"[^\W\d_]+", heading[:LONGEST_HEADING].lower())
        absent = [key for key in rule.keys if key not in self.by_key]
        present = [key for key in rule.keys if key in self.by_key]
        near = _near_key(words, absent)
        guesses = (synonym(word, rule) for word in ("_".join(words), *words))
        guess = next(filter(None, guesses), None)
        if words == [rule.definition]:
            guess = "name"
        if any(guess == group[0] and set(group) <= set(absent) for group in rule.needs):
            near = near or guess
        keep = f"to keep it as your own, name it `{OWN_PREFIX}{clipped(heading)}`"
        if near:
            self.broken.add(near)
            message = f"column {quoted(heading)} is not known, but is close to `{near}`"
            mend = f"name it `{_with_unit(near, heading)}`"
            if near == "neighbours":
                mend += f", and {ONE_ROW_FOR_EACH_CELL}"
            self._report(codes.UNKNOWN_KEY, rank, message, f"{mend}; or, {keep}")
        elif len(words) == 1 and (twin := nearest(words[0], present, likeness=0.8)):
            message = f"column {quoted(heading)} is not known, but is close to `{twin}`"
            self._report(codes.UNKNOWN_KEY, rank, message, f"move its values there; or, {keep}")
        else:
            hint = keep
            if guess and guess in absent:
                hint = f"if it means `{_with_unit(guess, heading)}`, name it so; {keep}"
            self._report(codes.UNKNOWN_COLUMN, rank, f"column {quoted(heading)} is not read", hint)

    def _report_missing(self, replaceable: set[str]) -> None:
        """Reports needed columns. A skipped one would do in place of the `replaceable`."""
        groups = self.rule.needs
        if self.by_key.keys() & AXES:
            groups += [("x",), ("y",)]
        for group in groups:
            if not (self.by_key.keys() | self.broken) & set(group):
                self.broken.update(("position",) if group[0] in AXES else group)
                message = f"there is no column {either([f'`{key}`' for key in group])}"
                other_way = f", or {_NEEDS_FORMAT_2}" if group[0] in replaceable else ""
                self._report(codes.MISSING_KEY, 0, message, f"add it to the header row{other_way}")


def _format_2_keys(rule: SchemaRule) -> set[str]:
    return _FORMAT_2_KEYS | {"mac"} if rule.definition == "cell" else _FORMAT_2_KEYS


def _whole_key(key: str) -> str:
    """Returns the key of the spec that a column fills: `position` for an axis."""
    return "position" if key in AXES else key


def _holds_number(key: str, rule: SchemaRule) -> bool:
    part = rule.properties.get(key)
    if part is None:
        return key in AXES
    return part.definition in (*TIMES, *CHANCES, "size", "rate", "distance") or part.types in (
        ["number"],
        ["integer"],
    )


def _with_unit(key: str, heading: str) -> str:
    """The heading to offer for a key: `deadline (ms)` for `Max. deadline in ms`."""
    last = re.findall(r"%|[^\W\d_]+(?:(?<=[bt])/s)?", heading[:LONGEST_HEADING])[-1]
    unit = units.any_unit_named(last)
    return (
        f"{key} ({unit})"
        if unit in _UNITS.get(key, units.METRES if key in LENGTHS else ())
        else key
    )


def _near_key(words: list[str], absent: list[str]) -> str | None:
    """Finds `deadline` in `Max. deadline`, `dead line` and `deadlin (ms)`."""
    for word in ("".join(words), *(word for word in words if len(word) > 2)):
        # One wrong letter in four is a typo, but `section` is no typo of `direction`.
        if near := nearest(word, absent, likeness=0.75 if len(word) <= 4 else 0.8):
            return near
    return None
