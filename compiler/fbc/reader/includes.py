"""Gathers the entries of `cells`, `stations` and `flows`, following their includes."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError, other_party
from fbc.model.source import Position, Source
from fbc.reader.census import include_past_limit
from fbc.reader.context import ReadContext
from fbc.reader.csv.columns import ColumnSet
from fbc.reader.csv.parser import parse_csv
from fbc.reader.schema.keys import report_split_entries
from fbc.reader.schema.records import Record
from fbc.reader.schema.rules import OWN_PREFIX, SchemaRule
from fbc.reader.source import limits
from fbc.reader.source.files import beside, is_yaml, shown
from fbc.reader.source.tree import BROKEN, ListNode, MappingNode, Node, is_null
from fbc.reader.yaml.parser import parse_yaml

_LISTS = ("cells", "stations", "flows")


@dataclass
class EntryList:
    """The validated records of one list, from all its files."""

    records: list[Record] = field(default_factory=list)
    is_whole: bool = True
    """False if entries may have been lost to a mistake, so that a name may exist unseen."""
    groups: dict[str, Record] = field(default_factory=dict)
    """The entries with a `count`, by name, once their copies have taken their place."""


def read_lists(spec: Record, path: Path, context: ReadContext) -> dict[str, EntryList]:
    """Gathers and validates the cells, stations and flows, from whichever files hold them."""
    lists = {section: _read_entries(spec, section, path, context) for section in _LISTS}
    context.validator.report_missing_keys()
    return lists


def _read_entries(spec: Record, section: str, path: Path, context: ReadContext) -> EntryList:
    if section not in spec.values:
        lost = section in spec.broken or section in context.findings.excused
        return EntryList(is_whole=not lost and section != "cells")
    resolver = _IncludeResolver(section, _column_set(spec), context)
    resolver.gather(spec.values[section].node, (path,))
    return resolver.entries


def _column_set(spec: Record) -> ColumnSet:
    """Says which of the CSV columns that came after format 1 are read.

    Format 1 skips a column such as `x_m`, unless `range` would go wrong without it.
    """
    is_new = spec.values.get("format", 1) > 1 or "format" in spec.broken
    return ColumnSet(is_new, is_new or spec.section("interference").states("range"))


class _IncludeResolver:
    """Walks one list and the files that it includes, depth first."""

    def __init__(self, section: str, column_set: ColumnSet, context: ReadContext) -> None:
        self._section = section
        self._column_set = column_set
        self._reading = context
        rule = context.validator.root.properties[section]
        assert rule.items and rule.items.include
        self._rule: SchemaRule = rule.items
        self._include_rule: SchemaRule = rule.items.include
        self._most: int = rule.keywords["maxItems"]
        self._included: dict[str, Position | None] = {}
        self.entries = EntryList()

    def gather(self, items: ListNode, chain: tuple[Path, ...]) -> None:
        """Validates and adds entries. `chain` holds their file, after those that led to it."""
        validator, records = self._reading.validator, self.entries.records
        if past := include_past_limit(items, chain[-1], self._rule, self._most - len(records)):
            raise self._too_many(past)
        place = f"a {self._rule.definition}"
        split = report_split_entries(items, self._rule, self._reading.findings)
        for index, node in enumerate(items.values):
            if index in split:
                self.entries.is_whole = False
            elif not isinstance(node, MappingNode):
                validator.value(node, self._rule, f"each entry of `{self._section}`", items, index)
                self.entries.is_whole = False
            elif "include" in node.values:
                self._include(validator.record(node, self._include_rule, "an include"), chain)
            else:
                records.append(validator.record(node, self._rule, place))
                if len(records) > self._most:
                    raise self._too_many(node.position())

    def _include(self, entry: Record, chain: tuple[Path, ...]) -> None:
        if "include" not in entry.values:
            self.entries.is_whole = False
            return
        path, named_at = beside(chain[-1], entry.values["include"]), entry.position("include")
        try:
            self._check_chain(path, chain, named_at)
            items = self._parse(self._reading.files.read(path, named_at), path)
        except InputError as error:
            self._reading.findings.extend(error.diagnostics)
            self.entries.is_whole = False
            return
        self.gather(items, (*chain, path))

    def _check_chain(self, path: Path, chain: tuple[Path, ...], named_at: Position | None) -> None:
        """Refuses an include that loops, repeats, or is nested too deep."""
        real = os.path.realpath(path)
        if real in map(os.path.realpath, chain):
            loop = " -> ".join(shown(link) for link in (*chain, path))
            message, hint = f"these files include each other: {loop}", "remove this `include`"
            raise InputError([Diagnostic(codes.INCLUDE_LOOP, message, named_at, hint)])
        if real in self._included:
            message = f"{shown(path)} is included twice in `{self._section}`"
            first = other_party("first included here", self._included[real])
            raise InputError(
                [Diagnostic(codes.INCLUDE_LOOP, message, named_at, "remove one", first)]
            )
        if len(chain) > limits.NESTING:
            message = f"includes are nested deeper than the limit of {limits.NESTING} files"
            raise InputError([limits.exceeded(message, named_at, "include them from the spec")])
        self._included[real] = named_at

    def _parse(self, source: Source, path: Path) -> ListNode:
        findings = self._reading.findings
        if not is_yaml(path):
            room = self._most - len(self.entries.records)
            return parse_csv(source, self._rule, self._column_set, room, self._too_many, findings)
        root = self._unwrapped(parse_yaml(source, self._reading.expansion, findings) or "")
        if isinstance(root, ListNode):
            return root
        if is_null(root):
            return ListNode([])
        refusal = Diagnostic(
            codes.INVALID_VALUE,
            f"{source.path} must hold a list of {self._section}",
            root.position() if isinstance(root, MappingNode) else Position(source),
            f"start each entry with `- name: ...`, alone or under one key `{self._section}`",
        )
        raise InputError([] if root is BROKEN else [refusal])

    def _unwrapped(self, root: Node) -> Node:
        """Returns the list from a file that keeps it under its own key, beside `x-` keys."""
        if isinstance(root, MappingNode):
            keys = [key for key in root.values if not key.startswith(OWN_PREFIX)]
            if keys == [self._section]:
                return root.values[self._section]
        return root

    def _too_many(self, position: Position | None) -> InputError:
        message = f"the plant has more {self._section} than the limit of {self._most:,}"
        return InputError([limits.exceeded(message, position, "split the plant")])
