"""Where a value came from, so that a message can point at it."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple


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
        return self.values.get(key) or self.entry


NOWHERE = Origin()


class Positions(Mapping[str, Position]):
    """Finds the positions of an entry's values on demand, since few are ever shown."""

    __slots__ = ()

    @abstractmethod
    def entry(self) -> Position | None:
        """Finds the position of the entry itself."""


class LazyOrigin(Origin):
    """An `Origin` that looks into its file only when a message needs a position."""

    __slots__ = ("_positions",)
    _positions: Positions

    def __init__(self, positions: Positions) -> None:
        object.__setattr__(self, "_positions", positions)

    def __reduce__(self) -> tuple[Any, ...]:
        return LazyOrigin, (self._positions,)

    @property
    def entry(self) -> Position | None:
        return self._positions.entry()

    @property
    def values(self) -> Mapping[str, Position]:
        return self._positions
