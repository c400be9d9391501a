"""Explains a key that the schema does not know, or one that is missing."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.source import Position
from fbc.model.wording import listed
from fbc.spec.findings import clipped, quoted
from fbc.spec.schema import OTHER_SPELLINGS, OWN_PREFIX, Rule
from fbc.spec.suggest import nearest
from fbc.spec.tree import Fields

_OTHER_WORDS = {
    "name": "id label",
    "period": "interval cycle cycle_time rate frequency every p",
    "size": "payload bytes length burst fragments c",
    "deadline": "latency delay max_delay max_latency",
    "reward": "priority weight value utility optional",
    "spare": "retries retry redundancy",
    "station": "device node",
    "stations": "devices nodes",
    "cells": "base_stations access_points",
    "flows": "streams traffic",
    "direction": "dir",
    "mac": "address mac_address",
    "position": "pos location coordinates",
    "neighbours": "interferes hears adjacent",
    "range": "radius distance",
    "synchronised": "sync",
    "slots": "length t",
    "slot_time": "slot_length slot_duration slot_size",
    "fragment_size": "payload mtu",
    "description": "comment comments note notes desc",
    "format": "version",
}
_RUN_TOGETHER = re.compile(r"(\w+)(?::|\s*=|\s)\s*(.+)")


class UnknownKey(NamedTuple):
    diagnostic: Diagnostic
    meant: str | None = None
    """The key of this mapping that it stands for."""
    misplaced: bool = False


def synonym(word: str, rule: Rule) -> str | None:
    return next((key for key in rule.keys if word in _OTHER_WORDS.get(key, "").split()), None)


def unknown_key(key: str, fields: Fields, rule: Rule, place: str, root: Rule) -> UnknownKey:
    def error(hint: str, fault: str = "is not a key") -> Diagnostic:
        message = f"`{clipped(key)}` {fault} of {place}"
        return Diagnostic(codes.UNKNOWN_KEY, message, fields.key_position(key), hint)

    if rule.definition == "include":
        return UnknownKey(error("an `include` stands alone; set this in the included file"))
    if fields.values[key] == "":
        if (found := _RUN_TOGETHER.fullmatch(key)) and found[1] in rule.properties:
            return UnknownKey(error(f"write `{found[1]}: {clipped(found[2])}`"), found[1])
        if key[:1].isdigit():
            hint = "inside braces a comma ends the value: write decimals with a point"
            return UnknownKey(error(hint))
    word = key.lower().replace("-", "_").replace(" ", "_")
    near = nearest(word, rule.properties, likeness=0.8)
    if not near and (homes := list(_homes(word, root))):
        return UnknownKey(error(f"it belongs {' or '.join(homes)}"), misplaced=True)
    near = near or synonym(word, rule) or nearest(word, rule.keys) or _leading_key(word, rule)
    if near and near not in fields.values:
        return UnknownKey(error(f"did you mean `{near}`?"), OTHER_SPELLINGS.get(near, near))
    hint = f"the keys here are {listed([f'`{known}`' for known in rule.keys], most=12)}"
    own = f"; start your own with `{OWN_PREFIX}`" if rule.takes_own_keys else ""
    return UnknownKey(error(hint + own))


def _leading_key(word: str, rule: Rule) -> str | None:
    """`period` for `period_ms`."""
    return next((key for key in rule.keys if word.startswith(f"{key}_")), None)


def _homes(key: str, root: Rule) -> Iterator[str]:
    if key in root.properties:
        yield "at the top level, without indentation"
    for section, rule in root.properties.items():
        if key in rule.properties:
            yield f"under `{section}`"
        elif rule.items and key in rule.items.properties:
            yield f"in an entry of `{section}`"
    if key == "include":
        yield "in an entry of its own (`- include: FILE`) in `cells`, `stations` or `flows`"


def missing_key(group: tuple[str, ...], fields: Fields, rule: Rule, place: str) -> Diagnostic:
    name = fields.values.get("name")
    subject = place
    if rule.definition:
        named = isinstance(name, str) and name
        subject = f"{rule.definition} {quoted(str(name))}" if named else f"this {rule.definition}"
    wanted = rule.properties[group[0]]
    if len(group) > 1:
        hint = "add " + " or ".join(f"`{key}: NAME`" for key in group)
    elif wanted.example:
        hint = f"add it, as in `{group[0]}: {wanted.example}`"
    else:
        hint = f"add `{group[0]}`: {wanted.allowed}"
    position: Position | None = fields.value_position(group[0])
    keys = " or ".join(f"`{key}`" for key in group)
    return Diagnostic(codes.MISSING_KEY, f"{subject} has no {keys}", position, hint)
