"""The entries of `cells`, `stations` or `flows`, with those of the files that they include."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError, other_party
from fbc.model.source import Position, Source
from fbc.reader.context import Reading
from fbc.reader.csv.parser import parse_csv
from fbc.reader.schema.keys import report_split_entries
from fbc.reader.schema.records import Record
from fbc.reader.schema.rules import OWN_PREFIX, Rule
from fbc.reader.source import limits
from fbc.reader.source.files import beside, shown
from fbc.reader.source.tree import BROKEN, Fields, Items, Node, is_null
from fbc.reader.yaml.parser import parse_yaml

_LISTS = ("cells", "stations", "flows")
_YAML_SUFFIXES = (".yaml", ".yml", ".json")


@dataclass
class Entries:
    records: list[Record] = field(default_factory=list)
    is_whole: bool = True
    """False if entries may have been lost to a mistake, so that a name may exist unseen."""


def read_lists(spec: Record, path: Path, reading: Reading) -> dict[str, Entries]:
    """Gathers and validates the cells, stations and flows, from whichever files hold them."""
    lists = {section: _read_entries(spec, section, path, reading) for section in _LISTS}
    reading.shape.report_missing_keys()
    return lists


def _read_entries(spec: Record, section: str, path: Path, reading: Reading) -> Entries:
    if section not in spec.values:
        lost = section in spec.broken or section in reading.findings.excused
        return Entries(is_whole=not lost and section != "cells")
    gatherer = _Gatherer(section, _reads_all_columns(spec), reading)
    gatherer.gather(spec.values[section].node, (path,))
    return gatherer.entries


def _reads_all_columns(spec: Record) -> bool:
    """Format 1 skips a column such as `x_m`, unless `range` would go wrong without it."""
    return spec.values.get("format", 1) > 1 or spec.section("interference").states("range")


class _Gatherer:
    def __init__(self, section: str, reads_all: bool, reading: Reading) -> None:
        self._section = section
        self._reads_all = reads_all
        self._reading = reading
        rule = reading.shape.root.properties[section]
        assert rule.items and rule.items.include
        self._rule: Rule = rule.items
        self._include_rule: Rule = rule.items.include
        self._most: int = rule.keywords["maxItems"]
        self._included: dict[str, Position | None] = {}
        self.entries = Entries()

    def gather(self, items: Items, chain: tuple[Path, ...]) -> None:
        """`chain` holds the file of these items, after those that led to it."""
        shape, records = self._reading.shape, self.entries.records
        place = f"a {self._rule.definition}"
        split = report_split_entries(items, self._rule, self._reading.findings)
        for index, node in enumerate(items.values):
            if index in split:
                self.entries.is_whole = False
            elif not isinstance(node, Fields):
                shape.value(node, self._rule, f"each entry of `{self._section}`", items, index)
                self.entries.is_whole = False
            elif "include" in node.values:
                self._include(shape.record(node, self._include_rule, "an include"), chain)
            else:
                records.append(shape.record(node, self._rule, place))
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

    def _parse(self, source: Source, path: Path) -> Items:
        findings = self._reading.findings
        if path.suffix.lower() not in _YAML_SUFFIXES:
            room = self._most - len(self.entries.records)
            return parse_csv(source, self._rule, self._reads_all, room, self._too_many, findings)
        root = self._unwrapped(parse_yaml(source, self._reading.expansion, findings) or "")
        if isinstance(root, Items):
            return root
        if is_null(root):
            return Items([])
        refusal = Diagnostic(
            codes.INVALID_VALUE,
            f"{source.path} must hold a list of {self._section}",
            root.position() if isinstance(root, Fields) else Position(source),
            f"start each entry with `- name: ...`, alone or under one key `{self._section}`",
        )
        raise InputError([] if root is BROKEN else [refusal])

    def _unwrapped(self, root: Node) -> Node:
        """The list may stand under its own key, beside `x-` keys that hold anchors."""
        if isinstance(root, Fields):
            keys = [key for key in root.values if not key.startswith(OWN_PREFIX)]
            if keys == [self._section]:
                return root.values[self._section]
        return root

    def _too_many(self, position: Position | None) -> InputError:
        message = f"the plant has more {self._section} than the limit of {self._most:,}"
        return InputError([limits.exceeded(message, position, "split the plant")])
