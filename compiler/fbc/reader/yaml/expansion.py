"""Measures a YAML document with its aliases expanded, before any memory is spent on it."""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

import yaml

from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.source import Position
from fbc.reader.source import limits
from fbc.reader.source.tree import Locator
from fbc.reader.yaml.events import events, position_of
from fbc.reader.yaml.skimming import flat_lists

_ALIAS = re.compile(r"\*(?<![^\s\[{,:]\*)[^\s*]")
_HARMLESS_LENGTH = 12 * 10**6
"""Without aliases, this much text is cheaper to build than to measure first."""


class _Extent(NamedTuple):
    """How much an alias of a node would add."""

    nodes: int = 1
    characters: int = 0
    depth: int = 0


@dataclass(slots=True)
class _Open:
    """A list or mapping whose end is still to come."""

    anchor: str | None = None
    nodes_before: int = 0
    characters_before: int = 0
    depth_below: int = 0
    entries: int = 0
    """Those that are lists or mappings themselves."""


class ExpansionBudget:
    """Counts nodes and characters over all the files of a spec."""

    def __init__(self) -> None:
        self._length = 0
        self._nodes = 0
        self._characters = 0

    def check(self, locator: Locator) -> None:
        """Raises `InputError` if this file takes the spec past a limit of size or depth."""
        text = locator.source.text
        self._length += len(text)
        if self._length > _HARMLESS_LENGTH:
            self._skim(locator)
        elif not _ALIAS.search(text):
            return
        anchored: dict[str, _Extent] = {}
        opened = [_Open()]
        for event in events(text):
            kind = type(event)
            if kind is yaml.ScalarEvent:
                self._nodes += 1
                self._characters += len(event.value)
                if event.anchor:
                    anchored[event.anchor] = _Extent(1, len(event.value))
            else:
                self._count_other(event, opened, anchored)
                if len(opened) - 1 + opened[-1].depth_below > limits.NESTING:
                    raise InputError([too_deep(position_of(event, locator))])
                if opened[-1].entries > limits.LIST_ENTRIES:
                    raise too_long("this list", limits.LIST_ENTRIES, position_of(event, locator))
            if self._nodes > limits.YAML_NODES or self._characters > limits.INPUT_BYTES:
                raise self._too_large(position_of(event, locator))

    def _skim(self, locator: Locator) -> None:
        """Refuses at once a file whose commas alone show too many nodes."""
        text, nodes = locator.source.text, self._nodes
        if nodes + text.count(",") < limits.YAML_NODES // 2:
            return
        for start, commas in flat_lists(text):
            if (nodes := nodes + 1 + commas) > limits.YAML_NODES:
                self._nodes = nodes
                raise self._too_large(locator.position(start))

    def _count_other(self, event: Any, opened: list[_Open], anchored: dict[str, _Extent]) -> None:
        """Counts an event that is no scalar: an alias, or a collection's start or end."""
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append(_Open(event.anchor, self._nodes, self._characters))
            self._nodes += 1
            return
        if isinstance(event, yaml.CollectionEndEvent):
            closed = opened.pop()
            nodes = self._nodes - closed.nodes_before
            size = _Extent(
                nodes, self._characters - closed.characters_before, closed.depth_below + 1
            )
            opened[-1].entries += 1
            if closed.anchor:
                anchored[closed.anchor] = size
        elif isinstance(event, yaml.AliasEvent):
            size = anchored.get(event.anchor or "", _Extent())
            self._nodes += size.nodes
            self._characters += size.characters
        else:
            return
        opened[-1].depth_below = max(opened[-1].depth_below, size.depth)

    def _too_large(self, position: Position) -> InputError:
        limit = f"{limits.YAML_NODES:,} YAML nodes" if self._nodes > limits.YAML_NODES else "128 MB"
        message = f"the spec passes the limit of {limit} here, counting what aliases repeat"
        hint = "look for aliases of lists that hold aliases; keep long lists in CSV files"
        return InputError([limits.exceeded(message, position, hint)])


def too_long(subject: str, most: int, position: Position) -> InputError:
    """Makes the error for a list with more than `most` entries."""
    message = f"{subject} has more entries than the limit of {most:,}"
    return InputError([limits.exceeded(message, position, "split the plant")])


def too_deep(position: Position) -> Diagnostic:
    """Makes the error for nesting beyond the limit."""
    return limits.exceeded(
        f"lists and mappings are nested deeper than the limit of {limits.NESTING} levels",
        position,
        "look for brackets that are never closed, or flatten the data",
    )
