"""What each column of a CSV file stands for."""

import re
from typing import NamedTuple

from fbc.model.codes import Code
from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, Related
from fbc.spec import units
from fbc.spec.csv_header import AXES, LONGEST_HEADING, Header, meaning
from fbc.spec.findings import Findings, clipped, quoted
from fbc.spec.keys import synonym
from fbc.spec.schema import OWN_PREFIX, Rule
from fbc.spec.suggest import either, nearest

_TIMES = (*units.NANOSECONDS, units.SLOTS)
_COUNTS = ("grants", units.SLOTS)
_UNITS = {"period": _TIMES, "deadline": _TIMES, "size": (*units.BYTES, units.FRAGMENTS)}
_UNITS |= {"load": _COUNTS, "spare": _COUNTS}


class Column(NamedTuple):
    rank: int
    heading: str
    unit: str = ""


class Columns:
    def __init__(self, header: Header, rule: Rule, findings: Findings) -> None:
        self.header = header
        self._rule = rule
        self._findings = findings
        self.by_key: dict[str, Column] = {}
        self.broken: set[str] = set()
        """Keys whose column was refused or is missing, which no row should be blamed for."""
        unknown = []
        for rank, heading in enumerate(header.headings):
            key, remark = meaning(heading, rule)
            if key in self.by_key:
                self._refuse_repeat(rank, self.by_key[key])
            elif key:
                self.by_key[key] = Column(rank, heading)
                self.set_unit(key, remark, header.start)
            elif heading:
                unknown.append(rank)
        for rank in unknown:
            self._report_unknown(rank)
        self._report_missing()
        if "position" in self.by_key and "x" in self.by_key:
            self._refuse_repeat(self.by_key["x"].rank, self.by_key["position"])

    def set_unit(self, key: str, remark: str, start: int) -> None:
        """`remark` stands beside the column's name, or under it in the record at `start`."""
        if key not in _UNITS or remark.lower() in ("", "-", "optional"):
            return
        column, unit = self.by_key[key], units.unit_named(remark) or remark.lower()
        if unit not in _UNITS[key]:
            self.broken.add(key)
            self._findings.add(
                Diagnostic(
                    codes.INVALID_VALUE,
                    f"{quoted(remark)} is not a unit of `{key}`",
                    self.header.splitter.position(start, column.rank),
                    f"convert the column to {either(_UNITS[key])}",
                )
            )
        elif _UNITS[key] != _COUNTS:
            self.by_key[key] = column._replace(unit=unit)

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
        heading, rule = self.header.headings[rank], self._rule
        words = re.findall(r"[^\W\d_]+", heading[:LONGEST_HEADING].lower())
        absent = [key for key in rule.keys if key not in self.by_key]
        present = [key for key in rule.keys if key in self.by_key]
        near = _near_key(words, absent)
        guesses = (synonym(word, rule) for word in ("_".join(words), *words))
        guess = next(filter(None, guesses), None)
        if words == [rule.definition]:
            guess = "name"
        if guess in absent and (guess,) in rule.needs:
            near = near or guess
        keep = f"to keep it as your own, name it `{OWN_PREFIX}{clipped(heading)}`"
        if near:
            self.broken.add(near)
            message = f"column {quoted(heading)} is not known, but is close to `{near}`"
            self._report(codes.UNKNOWN_KEY, rank, message, f"name it `{near}`; or, {keep}")
        elif len(words) == 1 and (twin := nearest(words[0], present, likeness=0.8)):
            message = f"column {quoted(heading)} is not known, but is close to `{twin}`"
            self._report(codes.UNKNOWN_KEY, rank, message, f"move its values there; or, {keep}")
        else:
            hint = f"if it means `{guess}`, name it so; {keep}" if guess in absent else keep
            self._report(codes.UNKNOWN_COLUMN, rank, f"column {quoted(heading)} is not read", hint)

    def _report_missing(self) -> None:
        groups = self._rule.needs
        if self.by_key.keys() & AXES:
            groups += [("x",), ("y",)]
        for group in groups:
            if not (self.by_key.keys() | self.broken) & set(group):
                self.broken.update(("position",) if group[0] in AXES else group)
                message = f"there is no column {either([f'`{key}`' for key in group])}"
                self._report(codes.MISSING_KEY, 0, message, "add it to the header row")


def _near_key(words: list[str], absent: list[str]) -> str | None:
    """Finds `deadline` in `Max. deadline`, `dead line` and `deadlin (ms)`."""
    for word in ("".join(words), *(word for word in words if len(word) > 2)):
        # One wrong letter in four is a typo, but `section` is no typo of `direction`.
        if near := nearest(word, absent, likeness=0.75 if len(word) <= 4 else 0.8):
            return near
    return None
