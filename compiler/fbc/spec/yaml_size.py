"""Measures a YAML document with its aliases expanded, before any memory is spent on it."""

import re
from dataclasses import dataclass
from typing import Any

import yaml

from fbc.model.diagnostics import InputError
from fbc.spec import limits
from fbc.spec.tree import Locator
from fbc.spec.yaml_events import events

_ALIAS = re.compile(r"\*(?<![^\s\[{,:]\*)[^\s*]")
_HARMLESS_LENGTH = 12 * 10**6
"""Without aliases, a text this short is cheaper to build than to measure first."""


@dataclass(slots=True)
class _Size:
    nodes: int = 1
    characters: int = 0
    depth: int = 0


class Expansion:
    """Counts nodes and characters over all the files of a spec."""

    def __init__(self) -> None:
        self._nodes = 0
        self._characters = 0

    def check(self, locator: Locator) -> None:
        text = locator.source.text
        if len(text) <= _HARMLESS_LENGTH and not _ALIAS.search(text):
            return
        anchored: dict[str, _Size] = {}
        # For each open collection: its anchor, the counts before it, and the depth below it.
        opened: list[tuple[str | None, _Size]] = [(None, _Size())]
        for event in events(text):
            if type(event) is yaml.ScalarEvent:
                self._nodes += 1
                self._characters += len(event.value)
                if event.anchor:
                    anchored[event.anchor] = _Size(1, len(event.value))
            else:
                self._count_other(event, opened, anchored)
                if len(opened) - 1 + opened[-1][1].depth > limits.NESTING:
                    raise too_deep(locator, event)
            if self._nodes > limits.YAML_NODES or self._characters > limits.INPUT_BYTES:
                raise self._too_large(locator, event)

    def _count_other(
        self, event: Any, opened: list[tuple[str | None, _Size]], anchored: dict[str, _Size]
    ) -> None:
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, _Size(self._nodes, self._characters)))
            self._nodes += 1
            return
        if isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            size = _Size(
                self._nodes - before.nodes, self._characters - before.characters, before.depth + 1
            )
            if anchor:
                anchored[anchor] = size
        elif isinstance(event, yaml.AliasEvent):
            size = anchored.get(event.anchor or "", _Size())
            self._nodes += size.nodes
            self._characters += size.characters
        else:
            return
        parent = opened[-1][1]
        parent.depth = max(parent.depth, size.depth)

    def _too_large(self, locator: Locator, event: Any) -> InputError:
        limit = f"{limits.YAML_NODES:,} YAML nodes" if self._nodes > limits.YAML_NODES else "128 MB"
        refusal = limits.exceeded(
            f"with its aliases expanded, the spec passes the limit of {limit} here",
            locator.position(event.start_mark.index, event.end_mark.index),
            "look for aliases of lists that hold aliases; keep long lists in CSV files",
        )
        return InputError([refusal])


def too_deep(locator: Locator, event: Any) -> InputError:
    refusal = limits.exceeded(
        f"lists and mappings are nested deeper than the limit of {limits.NESTING} levels",
        locator.position(event.start_mark.index, event.end_mark.index),
        "look for brackets that are never closed, or flatten the data",
    )
    return InputError([refusal])
