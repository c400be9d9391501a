"""The syntax tree of YAML and CSV alike: mappings, lists and text, each with its position."""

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


_BLOCK = 512
BROKEN = Broken.VALUE
NULLS = frozenset({"", "~", "null", "Null", "NULL"})


class Container:
    """A node that can locate its parts. This base has no positions, as for a flag's value."""

    __slots__ = ()

    def position(self) -> Position | None:
        return None

    def value_position(self, key: Any) -> Position | None:
        return None

    def key_position(self, key: Any) -> Position | None:
        return self.value_position(key)

    def foreign_unit(self, key: Any) -> str:
        """The unit that a CSV heading gives this value, if it is one that fbc cannot convert."""
        return ""


class MappingNode(Container):
    """A YAML mapping or a CSV row."""

    __slots__ = ("values",)

    def __init__(self, values: dict[str, "Node"]) -> None:
        self.values = values


class ListNode(Container):
    """A list."""

    __slots__ = ("values",)

    def __init__(self, values: list["Node"]) -> None:
        self.values = values


Node: TypeAlias = str | MappingNode | ListNode | Broken


def is_null(node: Node) -> bool:
    """Whether a node is YAML's null, and not quoted text."""
    return type(node) is str and node in NULLS


def means_nothing(text: str) -> bool:
    """Whether this is one of the ways in which people say that there is no value."""
    return text in NULLS or text.lower() in ("none", "n/a", "-")


class Locator:
    """Turns offsets into positions. Values keep offsets, since few positions are ever shown."""

    def __init__(self, source: Source) -> None:
        self.source = source

    @cached_property
    def _checkpoints(self) -> list[tuple[int, int]]:
        """For the start of each block of text: the number of its line, and that line's start."""
        checkpoints = [(1, 0)]
        for start in range(0, len(self.source.text), _BLOCK):
            checkpoints.append(self._advance(checkpoints[-1], start, start + _BLOCK))
        return checkpoints

    def _advance(self, line: tuple[int, int], start: int, end: int) -> tuple[int, int]:
        text = self.source.text
        return line[0] + text.count("\n", start, end), text.rfind("\n", start, end) + 1 or line[1]

    def position(self, start: int, end: int = 0, heading: str | None = None) -> Position:
        """The characters from `start` to `end`, or to the end of the line if that comes first."""
        block = start // _BLOCK
        line, line_start = self._advance(self._checkpoints[block], block * _BLOCK, start)
        line_end = self.source.text.find("\n", start, end)
        length = max(1, (end if line_end < 0 else line_end) - start)
        return Position(self.source, line, start - line_start + 1, length, heading)
