"""Where a value came from, so that a message can point at it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple


@dataclass(frozen=True, eq=False)
class Source:
    """A decoded input file. `path` is spelt as the user would type it; lines end in LF."""

    path: str
    text: str = field(default="", repr=False)

    @cached_property
    def _lines(self) -> list[str]:
        return self.text.split("\n")

    def line(self, number: int) -> str:
        """The text of a line, counted from 1; empty if there is no such line."""
        return self._lines[number - 1] if 0 < number <= len(self._lines) else ""


class Position(NamedTuple):
    """A run of characters on one line. Lines and columns count from 1."""

    source: Source
    line: int = 1
    column: int = 1
    length: int = 1
    heading: str | None = None
    """The column's name, in a CSV file."""

    def __str__(self) -> str:
        return f"{self.source.path}:{self.line}:{self.column}"


@dataclass(frozen=True, slots=True)
class Origin:
    """The positions of an entry and of its values. A plant built in code has none."""

    entry: Position | None = None
    values: Mapping[str, Position] = field(default_factory=dict)

    def of(self, key: str) -> Position | None:
        """Where `key` has its value, or the entry itself if the key was left out."""
        return self.values.get(key, self.entry)

    def is_copy_of(self, other: "Origin") -> bool:
        """Whether both were written as one entry, which `count` has copied."""
        return self.entry is not None and self.entry == other.entry


NOWHERE = Origin()
