"""A file's content before it has a meaning: mappings, lists and text, each with its place."""

import re
from bisect import bisect_right
from enum import Enum
from functools import cached_property
from typing import Any, TypeAlias

from fbc.model.source import Position, Source


class Quoted(str):
    """Text that was written in quotes, and so is no number, boolean or null."""

    __slots__ = ()


class Broken(Enum):
    """Stands for a value whose mistake has been reported, so that it causes no second error."""

    VALUE = "broken"


BROKEN = Broken.VALUE
NULLS = frozenset({"", "~", "null", "Null", "NULL"})


class Container:
    """Knows where its parts stand. These answers are for values from the command line."""

    __slots__ = ()

    def position(self) -> Position | None:
        return None

    def value_position(self, key: Any) -> Position | None:
        return None

    def key_position(self, key: Any) -> Position | None:
        return self.value_position(key)


class Fields(Container):
    """A YAML mapping or a CSV row."""

    __slots__ = ("values",)

    def __init__(self, values: dict[str, "Node"]) -> None:
        self.values = values


class Items(Container):
    """A list."""

    __slots__ = ("values",)

    def __init__(self, values: list["Node"]) -> None:
        self.values = values


Node: TypeAlias = str | Fields | Items | Broken


def is_null(node: Node) -> bool:
    return type(node) is str and node in NULLS


class Locator:
    """Turns offsets into positions. Values keep offsets, since few positions are ever shown."""

    def __init__(self, source: Source) -> None:
        self.source = source

    @cached_property
    def line_starts(self) -> list[int]:
        return [0, *(found.end() for found in re.finditer("\n", self.source.text))]

    def position(self, start: int, end: int = 0, heading: str | None = None) -> Position:
        """The characters from `start` to `end`, or to the end of the line if that comes first."""
        starts = self.line_starts
        line = bisect_right(starts, start)
        line_end = starts[line] - 1 if line < len(starts) else len(self.source.text)
        length = max(1, min(end, line_end) - start)
        return Position(self.source, line, start - starts[line - 1] + 1, length, heading)
