"""Mappings and lists from a YAML file, which keep the offsets of their parts."""

from array import array
from itertools import islice

from fbc.model.source import Position
from fbc.reader.source.tree import ListNode, Locator, MappingNode


class YamlMapping(MappingNode):
    """A mapping in a YAML file."""

    __slots__ = ("_ranks", "locator", "offsets", "start")

    def __init__(self, locator: Locator, start: int) -> None:
        self.values = {}
        self.locator = locator
        self.start = start
        self.offsets = array("i")
        """Three for each key in turn: its own start, and its value's start and end."""
        self._ranks: dict[str, int] | None = None

    def offsets_of(self, key: str) -> "array[int]":
        """Returns a key's three offsets, indexing any keys that came since the last call."""
        ranks = self._ranks = self._ranks or {}
        if key not in ranks:
            for later in islice(self.values, len(ranks), None):
                ranks[later] = len(ranks)
        return self.offsets[3 * ranks[key] : 3 * ranks[key] + 3]

    def position(self) -> Position:
        """Spans the mapping up to the end of its first value, which is usually its name."""
        return self.locator.position(self.start, self.offsets[2] if self.offsets else 0)

    def key_position(self, key: str) -> Position:
        start = self.offsets_of(key)[0]
        quotes = 2 * self.locator.source.text.startswith(("'", '"'), start)
        return self.locator.position(start, start + len(key) + quotes)

    def value_position(self, key: str) -> Position:
        if key not in self.values:
            return self.position()
        _, start, end = self.offsets_of(key)
        return self.locator.position(start, end) if end > start else self.key_position(key)


class YamlList(ListNode):
    """A list in a YAML file."""

    __slots__ = ("locator", "offsets", "start")

    def __init__(self, locator: Locator, start: int) -> None:
        self.values = []
        self.locator = locator
        self.start = start
        self.offsets = array("i")
        """Two for each item in turn: its start and its end."""

    def position(self) -> Position:
        return self.locator.position(self.start, self.offsets[1] if self.offsets else 0)

    def value_position(self, key: int) -> Position:
        return self.locator.position(self.offsets[2 * key], self.offsets[2 * key + 1])
