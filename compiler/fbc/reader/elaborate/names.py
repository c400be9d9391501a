"""Resolves names: each is defined once, and every reference to it is checked."""

import re
from collections.abc import Mapping
from functools import cached_property
from itertools import islice

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.source import Position
from fbc.model.spelling import nearest_in_sorted
from fbc.model.wording import counted, listed
from fbc.reader.csv.header import ONE_ROW_FOR_EACH_CELL
from fbc.reader.includes import EntryList
from fbc.reader.schema.records import Record
from fbc.reader.schema.rules import ALL
from fbc.reader.source.findings import Findings, quoted
from fbc.reader.source.tree import Container, means_nothing


class SymbolTable:
    """The names of one list of entries, and the references to it that found nothing."""

    def __init__(self, noun: str, entries: EntryList, findings: Findings) -> None:
        self._noun = noun
        self._findings = findings
        self._is_whole = entries.is_whole
        self._unknown: dict[str, dict[tuple[Container, object], None]] = {}
        """Where each is written: once, however many copies `count` makes of the place."""
        self._groups = entries.groups
        self._records = entries.records
        self.indices: dict[str, int] = {}
        for index, record in enumerate(entries.records):
            name = record.values.get("name")
            if name is None:
                self._is_whole = False
            elif self.indices.setdefault(name, index) != index:
                self._is_whole = False  # One of the two was probably meant to be another.
                if not findings.skips(codes.DUPLICATE_NAME):
                    first = entries.records[self.indices[name]]
                    self._refuse_repeat(name, record, first)
        for name, record in entries.groups.items():
            if name in self.indices:
                self._refuse_repeat(name, record, entries.records[self.indices[name]])

    def find(self, name: str, parent: Container, key: object) -> int | None:
        """The index of the entry that the value at `key` refers to."""
        index = self.indices.get(name)
        if index is None:
            self._unknown.setdefault(name, {})[parent, key] = None
        return index

    @property
    def has_unknown(self) -> bool:
        return bool(self._unknown)

    @cached_property
    def _copies(self) -> dict[str, list[str]]:
        """The names that `count` has made, in quotes, by the name that was written."""
        copies: dict[str, list[str]] = {}
        for name, index in self.indices.items():
            if (written := str(self._records[index].node.values["name"])) != name:
                copies.setdefault(written, []).append(quoted(name))
        return copies

    def report_unknown(self, other: "SymbolTable") -> None:
        """One error for each unknown name, however often it is used."""
        if not (self._unknown and self._is_whole):
            return
        known = sorted([*self._copies, *self.indices], key=str.casefold)
        for name, uses in self._unknown.items():
            if self._findings.skips(codes.UNKNOWN_NAME):
                continue
            first, *later = (parent.value_position(key) for parent, key in islice(uses, 2))
            count = f" (it is named {counted(len(uses), 'time')})" if later else ""
            self._findings.add(
                Diagnostic(
                    codes.UNKNOWN_NAME,
                    f"there is no {self._noun} {quoted(name)}{count}",
                    first,
                    self._hint(name, known, other),
                    other_party("named again here", later[0])
                    if later and later[0] != first
                    else (),
                )
            )

    def _hint(self, name: str, known: list[str], other: "SymbolTable") -> str:
        if name in other.indices or name in other._groups:
            return f"{quoted(name)} is a {other._noun}, and a {self._noun} is needed here"
        if self._noun == "cell" and name.lower() == ALL:
            return f"for a station that goes everywhere, write `cells: {ALL}`, without brackets"
        group, _, number = name.rpartition("-")
        if group in self._groups and number.isdigit():
            last = self._groups[group].values["count"]
            return f"`count` makes {quoted(f'{group}-1')} to {quoted(f'{group}-{last}')}"
        if copies := self._copies.get(name):
            return f"`count` has copied it, so name the copies that you mean: {listed(copies, 3)}"
        if (parts := re.split(r"\s*[,;]\s*", name))[1:] and self._noun == "flow":
            return f"write several names in brackets: `[{', '.join(parts)}]`"
        if near := nearest_in_sorted(name, known):
            return f"did you mean {quoted(near)}?"
        if means_nothing(name):
            return "where there is none, leave the key out (in a CSV file, leave it blank)"
        if not known:
            return f"list it under `{self._noun}s`"
        names = listed([quoted(each) for each in self.indices])
        return f"add it to `{self._noun}s`, which has {names}"

    def _refuse_repeat(self, name: str, record: Record, first: Record) -> None:
        hint, position = "rename one of them", record.position("name")
        if any(each.node.values["name"] != name for each in (record, first)):
            hint += "; `count` puts a number into the names of its stations and their flows"
        elif position and position.heading and record.states("neighbours"):
            hint = f"if each row is a link, {ONE_ROW_FOR_EACH_CELL}; otherwise {hint}"
        elif position and _is_cut_by_comment(position):
            hint = "` #` starts a comment; to keep it in the name, put the name in quotes"
        self._findings.add(
            Diagnostic(
                codes.DUPLICATE_NAME,
                f"there are two {self._noun}s named {quoted(name)}",
                position,
                hint,
                other_party("the first is here", first.position("name")),
            )
        )


class Names:
    """The names of all three lists. Making them reports those that are given twice."""

    def __init__(self, lists: Mapping[str, EntryList], findings: Findings) -> None:
        self.cells = SymbolTable("cell", lists["cells"], findings)
        self.stations = SymbolTable("station", lists["stations"], findings)
        self.flows = SymbolTable("flow", lists["flows"], findings)

    def report_unknown(self) -> None:
        self.cells.report_unknown(self.stations)
        self.stations.report_unknown(self.cells)
        self.flows.report_unknown(self.stations)


def _is_cut_by_comment(position: Position) -> bool:
    rest = position.source.line(position.line)[position.column - 1 + position.length :]
    return re.match(r" #\S", rest) is not None
