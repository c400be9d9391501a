"""Reads one scalar as the schema's type for it, and has jsonschema judge the result."""

import re
from fractions import Fraction
from typing import Any

from jsonschema import Draft7Validator

from fbc.model.codes import spec as codes
from fbc.reader.literals import units
from fbc.reader.literals.numbers import TWO_WAYS, in_ascii, parse_number
from fbc.reader.literals.units import Quantity, parse_quantity
from fbc.reader.schema.hint_context import HintContext
from fbc.reader.schema.mismatches import empty_value
from fbc.reader.schema.rules import AUTO, CHANCES, TIMES, SchemaRule
from fbc.reader.schema.scalar_hints import hint_for
from fbc.reader.source.findings import BadValueError, quoted

_BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_QUANTITIES = (*TIMES, "duration", "pause", "size", "bytes", "overhead", "bitrate", "rate")
_LENGTHS = ("coordinate", "distance")
_MAC = re.compile(
    r"[0-9a-f]{2}(?:(?:[:-][0-9a-f]{2}){5}|(?:[:-][0-9a-f]{2}){7})"
    r"|[0-9a-f]{4}(?:\.?[0-9a-f]{4}){2,3}"
)
_ANNOTATIONS = ("title", "description", "examples", "default")


class ScalarReader:
    """Reads the values of one key. Plants repeat themselves, so each text is judged once."""

    def __init__(self, rule: SchemaRule, hints: HintContext) -> None:
        self._rule = rule
        self._hints = hints
        self._types = rule.types
        self._validator = Draft7Validator(
            {word: value for word, value in rule.keywords.items() if word not in _ANNOTATIONS}
        )
        self.accepted: dict[str, Any] = {}

    def read(self, text: str) -> Any:
        """Returns the value that a text stands for, or raises `BadValueError`."""
        if text not in self.accepted:
            instance, value = self._interpret(str(text))
            if not self._validator.is_valid(instance):
                raise self._refusal(text)
            if self._may_mark_thousands(text):
                complaint = f"is {quoted(text)}, where the mark could be for decimals or thousands"
                raise BadValueError(codes.AMBIGUOUS_VALUE, complaint, self._hint(text))
            if self._splits_a_byte(value):
                complaint = f"must be a whole number of bytes, not {quoted(text)}"
                raise BadValueError(codes.INVALID_VALUE, complaint, self._hint(text))
            self.accepted[text] = value
        return self.accepted[text]

    def accepts(self, text: str) -> bool:
        """Whether a hint may offer this spelling."""
        try:
            instance, value = self._interpret(text)
            if not self._validator.is_valid(instance) or self._splits_a_byte(value):
                return False
        except BadValueError:
            return False
        return not (self._hints.rules_out(self._rule, text) or self._may_mark_thousands(text))

    def _interpret(self, text: str) -> tuple[Any, Any]:
        """The JSON value for the schema to judge, and the value that the plant is built from."""
        definition = self._rule.definition
        if definition in ("name", "text", "path"):
            return text, text
        text = in_ascii(text.strip())
        value: Any = text
        if definition == "release" and text.lower() == AUTO:
            return AUTO, AUTO
        if definition in CHANCES:
            return _chance(text)
        if definition in _QUANTITIES:
            quantity = parse_quantity(text)
            # The schema's pattern is looser about numbers than the parser is.
            return str(quantity or ""), quantity
        if definition in _LENGTHS:
            return _length(text)
        if definition == "signal":
            return _signal(text)
        if definition == "mac":
            value = _usual_mac(text.lower())
        elif "enum" in self._rule.keywords:
            value = text.lower()
        elif "boolean" in self._types:
            value = _BOOLEANS.get(text.lower(), text)
        elif "string" not in self._types:
            value = parse_number(text)
        return value, value

    def _counts_bytes(self, quantity: Quantity) -> bool:
        if self._rule.definition in ("bytes", "overhead"):
            return quantity.unit in ("B", "")
        return self._rule.definition == "size" and quantity.unit == "B"

    def _splits_a_byte(self, value: object) -> bool:
        return isinstance(value, Quantity) and self._counts_bytes(value) and value.amount % 1 != 0

    def _may_mark_thousands(self, text: str) -> bool:
        """Whether `1.500` may mean 1500, since it counts whole things."""
        quantity = parse_quantity(in_ascii(text.strip())) if "." in text else None
        if quantity is None or not TWO_WAYS.fullmatch(quantity.digits):
            return False
        if self._types == ["integer"]:
            return self._rule.definition != "channel" and self.accepts(text.replace(".", ""))
        if self._rule.definition == "size" and quantity.unit in ("", units.FRAGMENTS):
            return quantity.digits.endswith("0")
        return self._counts_bytes(quantity)

    def _refusal(self, text: str) -> BadValueError:
        if not text.strip():
            return empty_value(self._rule, self._hints)
        complaint = f"must be {self._rule.allowed}, not {quoted(text)}"
        return BadValueError(codes.INVALID_VALUE, complaint, self._hint(text))

    def _hint(self, text: str) -> str:
        return hint_for(self._rule, in_ascii(text.strip()), self._hints, self.accepts)


def _length(text: str) -> tuple[Any, Quantity | None]:
    """Interprets a length. The schema's limits hold both as it is written and in metres."""
    quantity = parse_quantity(text)
    if quantity is None or quantity.unit not in ("", *units.METRES):
        return None, None
    return quantity.amount * max(1, units.METRES.get(quantity.unit, 1)), quantity


def _chance(text: str) -> tuple[Fraction | None, Fraction | None]:
    """Interprets a chance, which may be a percentage."""
    chance = units.parse_chance(text)
    return chance, chance


def _signal(text: str) -> tuple[Any, Quantity | None]:
    """Interprets a signal's strength. One pasted from a datasheet may have a dash for a minus."""
    quantity = parse_quantity(text.replace("\u2013", "-"))
    if quantity is None or quantity.unit.lower() not in ("", "dbm"):
        return None, None
    return quantity.amount, quantity


def _usual_mac(text: str) -> str:
    """Rewrites an address with colons, and leaves other text for the schema to refuse."""
    if not _MAC.fullmatch(text):
        return text
    return bytes.fromhex(re.sub("[-:.]", "", text)).hex(":")
