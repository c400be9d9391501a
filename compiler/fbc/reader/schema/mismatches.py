"""Explains a value of the wrong kind, or a list of the wrong length."""

import re
from collections.abc import Callable

from fbc.model.codes import spec as codes
from fbc.model.wording import counted
from fbc.reader.schema.hint_context import HintContext
from fbc.reader.schema.rules import SchemaRule
from fbc.reader.source.findings import BadValueError, clipped, quoted
from fbc.reader.source.tree import ListNode, MappingNode, is_null, means_nothing

_MOST_COORDINATES = 3
_MOST_CHANNELS_SPELT = 8
_FILE_SUFFIXES = (".csv", ".tsv", ".txt", ".yaml", ".yml", ".json")
_BETWEEN_NAMES = re.compile(r"\s*[,;]\s*")
_BETWEEN_WORDS = re.compile(r"[,;\s]+")
_BETWEEN_NUMBERS = re.compile(r"\s*[,;]\s*|\s+(?=[-+.0-9])")
_NEEDS_QUOTES = re.compile(r"[\[\]{}]|: | #|^[&*!|>%@`'\"#]")
_POSITION_HINT = "give two or three coordinates, all with a unit or all without"


def check_length(length: int, rule: SchemaRule, hints: HintContext) -> None:
    """Raises `BadValueError` if a list is too short or too long."""
    least, most = rule.keywords.get("minItems", 0), rule.keywords.get("maxItems", length)
    if length > most > _MOST_COORDINATES:
        complaint = f"has {length:,} entries, over the limit of {most:,}"
        raise BadValueError(codes.LIMIT_EXCEEDED, complaint, "shorten the list")
    if not least <= length <= most:
        wanted = f"{least} or {most} values" if least > 1 else "at least one entry"
        found = f"has {counted(length, 'value')}" if length else "is empty"
        hint = _example(rule, hints)
        raise BadValueError(codes.INVALID_VALUE, f"{found}, but needs {wanted}", hint)


def empty_value(rule: SchemaRule, hints: HintContext) -> BadValueError:
    """Explains a key that has no value."""
    hint = _example(rule, hints) or "write the value after the colon, or remove the key"
    return BadValueError(codes.INVALID_VALUE, f"is empty, but must be {rule.allowed}", hint)


def wrong_kind(
    node: str | MappingNode | ListNode, rule: SchemaRule, hints: HintContext
) -> BadValueError:
    """Explains a scalar, list or mapping that stands where another kind belongs."""
    if is_null(node):
        return empty_value(rule, hints)
    if isinstance(node, str):
        found, hint = quoted(node), _hint_for_text(clipped(node), rule, hints)
    else:
        found = "a list" if isinstance(node, ListNode) else "a mapping"
        hint = _hint_for_nested(rule, hints)
    return BadValueError(codes.INVALID_VALUE, f"must be {rule.allowed}, not {found}", hint)


def text_for_list(
    text: str, rule: SchemaRule, hints: HintContext, accepts: Callable[[str], bool]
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
    hint = _example(rule, hints)
    if is_plain and not repeats and least <= len(items) <= most and all(map(accepts, items)):
        hint = f"write it in brackets: `[{', '.join(items)}]`"
    return BadValueError(codes.INVALID_VALUE, f"must be {rule.allowed}, not {quoted(text)}", hint)


def _items_meant(text: str, item: SchemaRule) -> list[str]:
    """Splits text into the items of the list that it was meant to be."""
    if means_nothing(text):
        return []
    if item.definition == "name":
        between = _BETWEEN_NAMES
    else:
        between = _BETWEEN_NUMBERS if item.definition == "coordinate" else _BETWEEN_WORDS
    return [part for part in between.split(text.strip("() ")) if part]


def _example(rule: SchemaRule, hints: HintContext) -> str | None:
    if rule.items and rule.items.definition == "coordinate":
        # Whether an example could have units depends on the other cells.
        return f"{_POSITION_HINT}; in YAML they stand in brackets, with commas between"
    example = hints.example(rule)
    return f"for example, `{example}`" if example else None


def _hint_for_text(text: str, rule: SchemaRule, hints: HintContext) -> str | None:
    is_file = text.lower().endswith(_FILE_SUFFIXES)
    if rule.items and is_file:
        return f"to read them from a file, write `[include: {text}]`"
    if rule.items:
        return _hint_for_nested(rule, hints)
    if rule.include:
        key = "include" if is_file else "name"
        return "put a space after the colon" if ":" in text else f"write `{key}: {text}`"
    return _example(rule, hints)


def _hint_for_nested(rule: SchemaRule, hints: HintContext) -> str | None:
    if rule.items and rule.items.include:
        return "start each entry with a dash, as in `- name: ...` or `- include: ...`"
    if rule.items:
        return _example(rule, hints)
    if rule.properties:
        return "remove the dash or the brackets before its keys"
    return "give one value; if it is text that holds brackets or a colon, put it in quotes"


def _bare_channels(number: int) -> BadValueError:
    """Explains `channels: 3`, which could be one channel or three."""
    several = f"list {number} channels by their numbers"
    if number <= _MOST_CHANNELS_SPELT:
        several = f"`{list(range(1, number + 1))}` for {number} channels"
    return BadValueError(
        codes.AMBIGUOUS_VALUE,
        f"must be a list: a bare {number} could mean one channel or {number}",
        f"write `[{number}]` for channel {number}, or {several}",
    )
