"""Mappings and lists whose shape has been checked, and whose scalars have been read."""

from collections.abc import Iterator, Mapping
from typing import Any

from fbc.model.source import LazyOrigin, Origin, Position, Positions
from fbc.reader.schema.rules import OTHER_SPELLINGS
from fbc.reader.source.tree import Container, ListNode, MappingNode

_TYPED_AS = {usual: other for other, usual in OTHER_SPELLINGS.items()}


class Record:
    """A validated mapping.

    A key that was refused is in `broken`, so that checks can skip it. If the schema refused it, it
    is not in `values`.
    """

    __slots__ = ("broken", "node", "values")

    def __init__(
        self, node: MappingNode, values: dict[str, Any], broken: frozenset[str] = frozenset()
    ) -> None:
        self.node = node
        self.values = values
        self.broken = broken

    def states(self, key: str) -> bool:
        """Whether the spec gives this key, rightly or wrongly."""
        return key in self.values or key in self.broken

    def section(self, key: str) -> "Record":
        """A nested mapping; an empty one if it is absent or was refused."""
        return self.values.get(key) or Record(MappingNode({}), {})

    def items(self, key: str) -> Iterator[tuple[Any, Container, object]]:
        """Yields what was accepted of a list, or the one value in its place, and where each is."""
        value = self.values.get(key)
        if isinstance(value, ValueList):
            yield from ((item, value.node, index) for index, item in value.accepted())
        elif value is not None:
            yield value, self.node, key

    def position(self, key: str) -> Position | None:
        return _position(self.node, key)

    def origin(self) -> Origin:
        """Returns the positions of the mapping and its values, for the model to keep."""
        keys = (*self.values, *self.broken) if self.broken else self.node.values
        return LazyOrigin(_Positions(self.node, keys))


class ValueList:
    """A validated list. An item that was refused is None."""

    __slots__ = ("node", "values")

    def __init__(self, node: ListNode, values: list[Any]) -> None:
        self.node = node
        self.values = values

    @property
    def is_whole(self) -> bool:
        return None not in self.values

    def accepted(self) -> Iterator[tuple[int, Any]]:
        """Yields each item that was not refused, with its index."""
        return ((index, value) for index, value in enumerate(self.values) if value is not None)


def _position(node: MappingNode, key: str) -> Position | None:
    typed = _TYPED_AS.get(key)
    return node.value_position(typed if typed in node.values else key)


class _Positions(Positions):
    """The positions of a YAML mapping or a CSV row."""

    __slots__ = ("_keys", "_node")

    def __init__(self, node: MappingNode, keys: Mapping[str, object] | tuple[str, ...]) -> None:
        self._node = node
        self._keys = keys

    def entry(self) -> Position | None:
        return self._node.position()

    def __contains__(self, key: object) -> bool:
        return key in self._keys or _TYPED_AS.get(str(key)) in self._keys

    def __getitem__(self, key: str) -> Position:
        position = _position(self._node, key) if key in self else None
        if position is None:
            raise KeyError(key)
        return position

    def __iter__(self) -> Iterator[str]:
        return (OTHER_SPELLINGS.get(key, key) for key in self._keys)

    def __len__(self) -> int:
        return len(self._keys)
