"""Guesses what the user meant by a value that the schema refused."""

import re
from math import ceil

from fbc.model.wording import duration_text
from fbc.spec.findings import clipped
from fbc.spec.schema import Rule
from fbc.spec.suggest import nearest
from fbc.spec.tree import NULLS
from fbc.spec.units import Quantity, parse_quantity

_OTHER_WORDS = {
    "up": "uplink",
    "ul": "uplink",
    "down": "downlink",
    "dl": "downlink",
    "static": "fixed",
    "hop": "hopping",
    "h": "c",
    "header": "c",
    "report": "html",
    "wifi": "rt-wifi",
}
_UNIT_LISTS = {
    "time": "ns, us, ms, s and slots",
    "duration": "ns, us, ms and s",
    "size": "B, bytes, kB, KiB and fragments",
    "bytes": "B, bytes, kB and KiB",
}
_HERTZ = {"hz": 1, "khz": 1000}
_SECONDS = {"min": 60, "h": 3600}
_WITH_COMMA = re.compile(r"-?[0-9]+,[0-9]+ ?\w*")
_SPACED = re.compile(r"[-0-9.]+(?:[ ;]+[-0-9.]+)+")
_SPAN = re.compile(r"[0-9]+ *(?:-|\.\.) *[0-9]+")


def hint_for(rule: Rule, text: str) -> str | None:
    if rule.definition == "name":
        return _name_hint(text)
    if text in NULLS or text.lower() in ("none", "n/a", "-"):
        return "where there is no value, leave the key out (in a CSV file, leave it blank)"
    if "enum" in rule.keywords:
        choices = rule.keywords["enum"]
        near = _OTHER_WORDS.get(text.lower()) or nearest(text, choices, likeness=0.6)
        return f"did you mean `{near}`?" if near in choices else None
    if rule.definition == "mac":
        return "write six pairs of the digits 0-9 and a-f, joined by colons"
    return _number_hint(rule, text) if text == clipped(text) else None


def _name_hint(text: str) -> str:
    if "\0" in text:
        return "remove the NUL character"
    return f"it has {len(text):,}; move the rest to `description`"


def _number_hint(rule: Rule, text: str) -> str | None:
    if _WITH_COMMA.fullmatch(text):
        return (
            f"write numbers without commas: `{text.replace(',', '.')}` if this is a decimal, "
            f"`{text.replace(',', '')}` if it marks thousands"
        )
    if _SPAN.fullmatch(text):
        return "spans are not read; write out each number"
    if _SPACED.fullmatch(text):
        return "separate values with commas, and write each number without spaces"
    quantity = parse_quantity(text)
    if not quantity:
        return None
    if rule.definition in _UNIT_LISTS:
        return _unit_hint(rule.definition, quantity) if quantity.amount > 0 else None
    return f"write it without a unit: `{quantity.digits}`" if quantity.unit else None


def _unit_hint(definition: str, quantity: Quantity) -> str:
    digits, unit = quantity.digits, quantity.unit.lower()
    if definition in ("time", "duration"):
        if not unit:
            return f"add the unit: `{digits}us` or `{digits}ms`"
        if unit in _HERTZ:
            period = duration_text(10**9 // (quantity.amount * _HERTZ[unit]))
            return f"write the time between two messages: `{period}`"
        if unit in _SECONDS:
            return f"write `{duration_text(quantity.amount * _SECONDS[unit] * 10**9)}`"
    elif unit in ("kb", "k", "kib"):
        return f"write `{digits}kB` for thousands of bytes, or `{digits}KiB` for 1,024s"
    elif unit in ("mb", "mib"):
        return f"write `{ceil(quantity.amount * 1000)}kB`, or use KiB"
    elif unit in ("b", "bit", "bits"):
        return f"sizes are in bytes: write `{digits}B` if you meant those, or divide bits by 8"
    return f"the units here are {_UNIT_LISTS[definition]}"
