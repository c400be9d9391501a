"""Prints JSON for review: one grant, flow or station on each line."""

import json
from typing import Any, NoReturn


def refuse_value(value: object) -> NoReturn:
    """Raises for a value that JSON cannot hold; an encoder's `default`."""
    str(value)  # A template's undefined name raises its own, clearer error here.
    raise TypeError(f"a {type(value).__name__} cannot be written as JSON")


_inline = json.JSONEncoder(ensure_ascii=False, allow_nan=False, default=refuse_value).encode


def json_text(value: Any, indent: str = "") -> str:
    """Lays a value out as JSON text.

    A list of objects takes a line for each. So do the fields of an object with such a list.
    """
    inner = indent + "  "
    if _is_table(value):
        return f"[\n{inner}{_rows(value, inner)}\n{indent}]"
    if isinstance(value, dict) and value and (not indent or _holds_list_of_grants(value)):
        fields = (f"{inner}{_inline(str(key))}: {json_text(value[key], inner)}" for key in value)
        return "{\n" + ",\n".join(fields) + f"\n{indent}}}"
    return _inline(value)


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and set(map(type, value)) == {dict}


def _holds_list_of_grants(entry: dict[str, Any]) -> bool:
    return isinstance(entry.get("grants"), list)


def _rows(entries: list[dict[str, Any]], indent: str) -> str:
    separator = f",\n{indent}"
    if not _holds_list_of_grants(entries[0]):
        # One call of the encoder is several times faster than one for each entry. Its text can
        # be cut between entries unless the same characters also occur within one.
        pieces = _inline(entries)[1:-1].split("}, {")
        if len(pieces) == len(entries):
            return f"}}{separator}{{".join(pieces)
    return separator.join(json_text(entry, indent) for entry in entries)
