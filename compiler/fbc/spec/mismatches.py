"""Explains a value of the wrong kind, or a list of the wrong length."""

from fbc.model.codes import spec as codes
from fbc.model.wording import counted
from fbc.spec.findings import BadValueError, clipped, quoted
from fbc.spec.schema import Rule
from fbc.spec.tree import Fields, Items, is_null

_MOST_COORDINATES = 3


def check_length(length: int, rule: Rule) -> None:
    least, most = rule.keywords.get("minItems", 0), rule.keywords.get("maxItems", length)
    if length > most > _MOST_COORDINATES:
        complaint = f"has {length:,} entries, over the limit of {most:,}"
        raise BadValueError(codes.LIMIT_EXCEEDED, complaint, "shorten the list")
    if not least <= length <= most:
        wanted = f"{least} or {most} values" if least > 1 else "at least one entry"
        found = f"has {counted(length, 'value')}" if length else "is empty"
        raise BadValueError(codes.INVALID_VALUE, f"{found}, but needs {wanted}", _example(rule))


def empty_value(rule: Rule) -> BadValueError:
    hint = _example(rule) or "write the value after the colon, or remove the key"
    return BadValueError(codes.INVALID_VALUE, f"is empty, but must be {rule.allowed}", hint)


def wrong_kind(node: str | Fields | Items, rule: Rule) -> BadValueError:
    if is_null(node):
        return empty_value(rule)
    if isinstance(node, str):
        is_channels = rule.items and rule.items.definition == "channel"
        if is_channels and node.isdecimal() and len(node) < 4 and int(node) > 1:
            return _bare_channels(int(node))
        found, hint = quoted(node), _hint_for_text(clipped(node), rule)
    else:
        found, hint = "a list" if isinstance(node, Items) else "a mapping", _hint_for_nested(rule)
    return BadValueError(codes.INVALID_VALUE, f"must be {rule.allowed}, not {found}", hint)


def _example(rule: Rule) -> str | None:
    return f"for example, `{rule.example}`" if rule.example else None


def _hint_for_text(text: str, rule: Rule) -> str | None:
    if rule.items and rule.items.include:
        return f"to read them from a file, write `- include: {text}` on the next line"
    if rule.items:
        return f"write it in brackets: `[{text}]`"
    if rule.include:
        key = "include" if text.lower().endswith((".csv", ".yaml", ".yml")) else "name"
        return "put a space after the colon" if ":" in text else f"write `{key}: {text}`"
    return _example(rule)


def _hint_for_nested(rule: Rule) -> str | None:
    if rule.items and rule.items.include:
        return "start each entry with a dash, as in `- name: ...` or `- include: ...`"
    if rule.items:
        return _example(rule)
    if rule.properties:
        return "remove the dash or the brackets before its keys"
    return "give one value; if it is text that holds brackets or `: `, put it in quotes"


def _bare_channels(number: int) -> BadValueError:
    numbers = [str(channel) for channel in range(1, number + 1)]
    shown = numbers if number <= 8 else [*numbers[:2], "...", numbers[-1]]
    return BadValueError(
        codes.AMBIGUOUS_VALUE,
        f"must be a list: a bare {number} could mean one channel or {number}",
        f"write `[{number}]` for channel {number}, or `[{', '.join(shown)}]` for {number} channels",
    )
