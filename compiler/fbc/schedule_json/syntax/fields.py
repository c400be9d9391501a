"""Reads the objects of a JSON file by type, collecting an error for each field that is wrong."""

import json
from collections.abc import Callable, Iterator
from typing import Any, Generic, NamedTuple, TypeVar

from fbc.model.codes import output, usual_hint
from fbc.model.diagnostics import Diagnostic, InputError, Related
from fbc.model.source import LazyOrigin, Origin, Position, Positions
from fbc.schedule_json.syntax.parser import JsonFile, JsonPath

T = TypeVar("T")
D = TypeVar("D")

_MOST_ERRORS = 50


class Kind(NamedTuple, Generic[T]):
    """A kind of value. `convert` gives None for any other, and `stand_in` then takes its place."""

    description: str
    convert: Callable[[Any], T | None]
    stand_in: T


class JsonObject:
    """One JSON object. A field that is null counts as left out."""

    __slots__ = ("_errors", "_file", "_path", "raw")

    def __init__(
        self, file: JsonFile, path: JsonPath, raw: dict[str, Any], errors: list[Diagnostic]
    ) -> None:
        self._file = file
        self._path = path
        self._errors = errors
        self.raw = raw

    def get(self, key: str, kind: Kind[T], default: D) -> T | D:
        """Reads an optional field."""
        raw = self.raw.get(key)
        if raw is None:
            return default
        value = kind.convert(raw)
        return self._mistyped(key, kind) if value is None else value

    def need(self, key: str, kind: Kind[T]) -> T:
        """Reads a required field, or reports it and returns a stand-in."""
        if key in self.raw:
            value = kind.convert(self.raw[key])
            return self._mistyped(key, kind) if value is None else value
        self.refuse((), f"`{key}` is missing here; it must be {kind.description}")
        return kind.stand_in

    def child(self, key: str) -> "JsonObject":
        """Reads a nested object; an empty one if it is absent."""
        return JsonObject(self._file, (*self._path, key), self.get(key, _OBJECT, {}), self._errors)

    def entries(self, key: str, *, required: bool = False) -> Iterator["JsonObject"]:
        """The objects of a list."""
        for index, raw in enumerate(
            self.need(key, _LIST) if required else self.get(key, _LIST, [])
        ):
            if isinstance(raw, dict):
                yield JsonObject(self._file, (*self._path, key, index), raw, self._errors)
            else:
                self.refuse((key, index), f"each of `{key}` must be an object, not {_shown(raw)}")

    def position(self, *steps: str | int) -> Position | None:
        return self._file.position((*self._path, *steps))

    def origin(self, grant_order: list[int] | None = None) -> Origin:
        return LazyOrigin(_JsonPositions(self, grant_order))

    def refuse(self, steps: JsonPath, message: str, *related: Related) -> None:
        """Reports an error at the value that `steps` lead to. Raises once there are too many."""
        code, position = output.SCHEDULE_INVALID, self.position(*steps)
        self._errors.append(Diagnostic(code, message, position, usual_hint(code), related))
        if len(self._errors) >= _MOST_ERRORS:
            raise InputError(self._errors)

    def _mistyped(self, key: str, kind: Kind[T]) -> T:
        """Reports a field of another kind, and returns a stand-in."""
        self.refuse((key,), f"`{key}` must be {kind.description}, not {_shown(self.raw[key])}")
        return kind.stand_in


_OBJECT = Kind[dict[str, Any]]("an object", lambda raw: raw if type(raw) is dict else None, {})
_LIST = Kind[list[Any]]("a list", lambda raw: raw if type(raw) is list else None, [])


def _shown(raw: Any) -> str:
    text = json.dumps(raw, ensure_ascii=False)
    return text if len(text) <= 40 else f"{text[:37]}..."


class _JsonPositions(Positions):
    """The positions of an object's values, found on demand.

    By key, or by dotted path. `grants.N` follows the model's order, not the file's.
    """

    def __init__(self, fields: JsonObject, grant_order: list[int] | None) -> None:
        self.fields = fields
        self._grant_order = grant_order

    def entry(self) -> Position | None:
        return self.fields.position()

    def __getitem__(self, key: str) -> Position:
        steps: list[str | int] = [key]
        if key not in self.fields.raw:
            steps = [int(step) if step.isdecimal() else step for step in key.split(".")]
        match steps, self._grant_order:
            case ["grants", int(index), *_], list(order) if index < len(order):
                steps[1] = order[index]
        position = self.fields.position(*steps)
        if position is None:
            raise KeyError(key)
        return position

    def __iter__(self) -> Iterator[str]:
        return iter(self.fields.raw)

    def __len__(self) -> int:
        return len(self.fields.raw)
