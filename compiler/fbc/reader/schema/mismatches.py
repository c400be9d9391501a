"""Explains a value of the wrong kind, or a list of the wrong length."""

import re
from collections.abc import Callable

from fbc.model.codes import spec as codes
from fbc.model.wording import counted
from fbc.reader.schema.hint_context import Scales
from fbc.reader.schema.rules import Rule
from fbc.reader.source.findings import BadValueError, clipped, quoted
from fbc.reader.source.tree import Fields, Items, is_null, means_nothing

_MOST_COORDINATES = 3
_MOST_CHANNELS_SPELT = 8
_FILE_SUFFIXES = (".csv", ".tsv", ".txt", ".yaml", ".yml", ".json")
_BETWEEN_NAMES = re.compile(r"\s*[,;]\s*")
_BETWEEN_WORDS = re.compile(r"[,;\s]+")
_BETWEEN_NUMBERS = re.compile(r"\s*[,;]\s*|\s+(?=[-+.0-9])")
_NEEDS_QUOTES = re.compile(r"[\[\]{}]|: | #|^[&*!|>%@`'\"#]")
_POSITION_HINT = "give two or three coordinates, all with a unit or all without"


def check_length(length: int, rule: Rule, scales: Scales) -> None:
    least, most = rule.keywords.get("minItems", 0), rule.keywords.get("maxItems", length)
    if length > most > _MOST_COORDINATES:
        complaint = f"has {length:,} entries, over the limit of {most:,}"
        raise BadValueError(codes.LIMIT_EXCEEDED, complaint, "shorten the list")
    if not least <= length <= most:
        wanted = f"{least} or {most} values" if least > 1 else "at least one entry"
        found = f"has {counted(length, 'value')}" if length else "is empty"
        hint = _example(rule, scales)
        raise BadValueError(codes.INVALID_VALUE, f"{found}, but needs {wanted}", hint)


def empty_value(rule: Rule, scales: Scales) -> BadValueError:
    hint = _example(rule, scales) or "write the value after the colon, or remove the key"
    return BadValueError(codes.INVALID_VALUE, f"is empty, but must be {rule.allowed}", hint)


def wrong_kind(node: str | Fields | Items, rule: Rule, scales: Scales) -> BadValueError:
    if is_null(node):
        return empty_value(rule, scales)
    if isinstance(node, str):
        found, hint = quoted(node), _hint_for_text(clipped(node), rule, scales)
    else:
        found = "a list" if isinstance(node, Items) else "a mapping"
        hint = _hint_for_nested(rule, scales)
    return BadValueError(codes.INVALID_VALUE, f"must be {rule.allowed}, not {found}", hint)


def text_for_list(
    text: str, rule: Rule, scales: Scales, accepts: Callable[[str], bool]
) -> BadValueError:
    """Explains a list of scalars that lacks its brackets. `accepts` judges one item."""
    assert rule.items
    is_channels = rule.items.definition == "channel"
    if is_channels and re.fullmatch("[0-9]{1,3}", text) and int(text) > 1 and accepts(text):
        return _bare_channels(int(text))
    items = _items_meant(text, rule.items)
    least, most = rule.keywords.get("minItems", 0), rule.keywords.get("maxItems", len(items))
    is_plain = text == clipped(text) and not any(map(_NEEDS_QUOTES.search, items))
    repeats = is_channels and len(set(items)) < len(items)
    hint = _example(rule, scales)
    if is_plain and not repeats and least <= len(items) <= most and all(map(accepts, items)):
        hint = f"write it in brackets: `[{', '.join(items)}]`"
    return BadValueError(codes.INVALID_VALUE, f"must be a list, not {quoted(text)}", hint)


def _items_meant(text: str, item: Rule) -> list[str]:
    if means_nothing(text):
        return []
    if item.definition == "name":
        between = _BETWEEN_NAMES
    else:
        between = _BETWEEN_NUMBERS if item.definition == "coordinate" else _BETWEEN_WORDS
    return [part for part in between.split(text.strip("() ")) if part]


def _example(rule: Rule, scales: Scales) -> str | None:
    if rule.items and rule.items.definition == "coordinate":
        # Whether an example could have units depends on the other cells.
        return f"{_POSITION_HINT}; in YAML they stand in brackets, with commas between"
    example = scales.example(rule)
    return f"for example, `{example}`" if example else None


def _hint_for_text(text: str, rule: Rule, scales: Scales) -> str | None:
    is_file = text.lower().endswith(_FILE_SUFFIXES)
    if rule.items and is_file:
        return f"to read them from a file, write `[include: {text}]`"
    if rule.items:
        return _hint_for_nested(rule, scales)
    if rule.include:
        key = "include" if is_file else "name"
        return "put a space after the colon" if ":" in text else f"write `{key}: {text}`"
    return _example(rule, scales)


def _hint_for_nested(rule: Rule, scales: Scales) -> str | None:
    if rule.items and rule.items.include:
        return "start each entry with a dash, as in `- name: ...` or `- include: ...`"
    if rule.items:
        return _example(rule, scales)
    if rule.properties:
        return "remove the dash or the brackets before its keys"
    return "give one value; if it is text that holds brackets or a colon, put it in quotes"


def _bare_channels(number: int) -> BadValueError:
    several = f"list {number} channels by their numbers"
    if number <= _MOST_CHANNELS_SPELT:
        several = f"`{list(range(1, number + 1))}` for {number} channels"
    return BadValueError(
        codes.AMBIGUOUS_VALUE,
        f"must be a list: a bare {number} could mean one channel or {number}",
        f"write `[{number}]` for channel {number}, or {several}",
    )
