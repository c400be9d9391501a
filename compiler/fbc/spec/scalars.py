"""Reads one scalar as the schema's type for it, and has jsonschema judge the result."""

import re
from typing import Any

from jsonschema import Draft7Validator

from fbc.model.codes import spec as codes
from fbc.spec.findings import BadValueError, quoted
from fbc.spec.mismatches import empty_value
from fbc.spec.numbers import in_ascii, parse_number
from fbc.spec.scalar_hints import hint_for
from fbc.spec.schema import Rule
from fbc.spec.units import parse_quantity

_BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_QUANTITIES = ("time", "duration", "size", "bytes")
_MAC = re.compile(r"[0-9a-f]{2}(?:[:-][0-9a-f]{2}){5}|[0-9a-f]{4}(?:\.?[0-9a-f]{4}){2}")
_ANNOTATIONS = ("title", "description", "examples", "default")


class ScalarReader:
    """Reads the values of one key. Plants repeat themselves, so each text is judged once."""

    def __init__(self, rule: Rule) -> None:
        self._rule = rule
        self._types = rule.types
        self._validator = Draft7Validator(
            {word: value for word, value in rule.keywords.items() if word not in _ANNOTATIONS}
        )
        self.accepted: dict[str, Any] = {}

    def read(self, text: str) -> Any:
        """Raises `BadValueError`."""
        if text not in self.accepted:
            instance, value = self._interpret(str(text))
            if not self._validator.is_valid(instance):
                raise self._refusal(text)
            self.accepted[text] = value
        return self.accepted[text]

    def _interpret(self, text: str) -> tuple[Any, Any]:
        """The JSON value for the schema to judge, and the value that the plant is built from."""
        definition = self._rule.definition
        if definition in ("name", "text", "path"):
            return text, text
        text = in_ascii(text.strip())
        value: Any = text
        if definition in _QUANTITIES:
            quantity = parse_quantity(text)
            # The schema's pattern is looser about numbers than the parser is.
            return str(quantity or ""), quantity
        if definition == "mac":
            value = _usual_mac(text.lower())
        elif "enum" in self._rule.keywords:
            value = text.lower()
        elif "boolean" in self._types:
            value = _BOOLEANS.get(text.lower(), text)
        elif "string" not in self._types:
            value = parse_number(text)
        return value, value

    def _refusal(self, text: str) -> BadValueError:
        if not text.strip():
            return empty_value(self._rule)
        complaint = f"must be {self._rule.allowed}, not {quoted(text)}"
        hint = hint_for(self._rule, text.strip()) or _general_hint(self._rule)
        return BadValueError(codes.INVALID_VALUE, complaint, hint)


def _general_hint(rule: Rule) -> str:
    if rule.definition and rule.example:
        return f"for example, `{rule.example}`"
    if "default" in rule.keywords:
        default = str(rule.keywords["default"]).lower()
        return f"correct it, or leave it out for the default, `{default}`"
    return f"write {rule.allowed}"


def _usual_mac(text: str) -> str:
    if not _MAC.fullmatch(text):
        return text
    return bytes.fromhex(re.sub("[-:.]", "", text)).hex(":")
