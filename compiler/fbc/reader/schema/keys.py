"""Explains a key that the schema does not know, or one that is missing."""

import re
from collections.abc import Iterator, Sequence, Set
from itertools import pairwise
from typing import NamedTuple

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.spelling import either, nearest
from fbc.model.wording import listed
from fbc.reader.literals.units import length_named, parse_quantity, unit_named
from fbc.reader.schema.hint_context import HintContext
from fbc.reader.schema.rules import OTHER_SPELLINGS, OWN_PREFIX, SchemaRule
from fbc.reader.source.findings import Findings, clipped, quoted
from fbc.reader.source.tree import ListNode, MappingNode, Node
from fbc.reader.yaml.nodes import YamlMapping

_OTHER_WORDS = {
    "name": "id label",
    "period": "interval cycle cycle_time frequency every p",
    "size": "payload bytes length burst fragments c",
    "rate": "bitrate bit_rate data_rate bandwidth throughput",
    "count": "quantity qty number copies",
    "deadline": "latency delay max_delay max_latency",
    "reward": "priority weight value utility optional",
    "release": "offset phase start release_time",
    "after": "depends depends_on follows predecessor predecessors waits_for",
    "processing": "compute computation wcet",
    "jitter": "max_jitter jitter_limit",
    "retries": "retry tries attempts retransmissions max_retries",
    "reliability": "availability pdr delivery_ratio",
    "watchdog": "timeout survival_time",
    "loss": "packet_loss frame_loss error_rate",
    "station": "device node",
    "stations": "devices nodes",
    "cells": "base_stations access_points route",
    "flows": "streams traffic",
    "direction": "dir",
    "mac": "address mac_address",
    "position": "pos location coordinates",
    "neighbours": "interferes hears adjacent",
    "joins": "parent branches_from connects junction",
    "range": "distance",
    "survey": "links measurements",
    "threshold": "rssi min_rssi sensitivity",
    "synchronised": "sync",
    "slots": "length t",
    "slot_time": "slot_length slot_duration slot_size",
    "fragment_size": "payload mtu",
    "phy": "standard mode",
    "bitrate": "rate data_rate speed",
    "guard": "guard_time margin",
    "description": "comment comments note notes desc",
    "format": "version",
}
_RUN_TOGETHER = re.compile(r"(\w+)(?::|\s*=|\s)\s*(.+)")


class UnknownKey(NamedTuple):
    """The error for an unknown key, and what follows from it for the other keys."""

    diagnostic: Diagnostic
    meant: Sequence[str] = ()
    """The keys of this mapping that it may stand for."""
    misplaced: bool = False


def synonym(word: str, rule: SchemaRule) -> str | None:
    """Finds the key that other tools call `word`, as `period` for `interval`."""
    return next((key for key in rule.keys if word in _OTHER_WORDS.get(key, "").split()), None)


def unknown_key(
    key: str, fields: MappingNode, rule: SchemaRule, place: str, root: SchemaRule
) -> UnknownKey:
    """Explains an unknown key by its likeliest cause: syntax, a typo, or the wrong place."""

    def error(hint: str) -> Diagnostic:
        message = f"`{clipped(key)}` is not a key of {place}"
        return Diagnostic(codes.UNKNOWN_KEY, message, fields.key_position(key), hint)

    if rule.definition == "include":
        return UnknownKey(error("an `include` stands alone; set this in the included file"))
    if fields.values[key] == "":
        if (found := _RUN_TOGETHER.fullmatch(key)) and found[1] in rule.properties:
            return UnknownKey(error(f"write `{found[1]}: {clipped(found[2])}`"), [found[1]])
        if cut := _key_cut_by_comma(key, fields):
            hint = (
                f"inside braces a comma ends the value of `{clipped(cut)}`: "
                "write decimals with a point, and put text in quotes"
            )
            return UnknownKey(error(hint), [cut])
    if rule.include and nearest(key, ["include"]):
        return UnknownKey(error("did you mean `include`?"), rule.keys)
    word = key.lower().replace("-", "_").replace(" ", "_")
    near = nearest(word, rule.properties, likeness=0.8)
    if near and rule.properties[near].properties and isinstance(fields.values[key], str):
        near = None  # A value cannot be a section: `radios: 2` is no misspelt `radio`.
    near = near or synonym(word, rule)
    if not near and (homes := list(_homes(word, root))):
        return UnknownKey(error(f"it belongs {' or '.join(homes)}"), misplaced=True)
    near = near or nearest(word, rule.keys) or _leading_key(word, rule)
    if near and near not in fields.values:
        spelling = _with_unit_moved(word, near, fields.values[key])
        return UnknownKey(error(f"did you mean `{spelling}`?"), [OTHER_SPELLINGS.get(near, near)])
    if rule.include and "name" not in fields.values and key == next(iter(fields.values)):
        hint = f"if it is the entry's name, write `name: {clipped(key)}` and line up the other keys"
        return UnknownKey(error(hint), rule.keys)
    keys = [f"`{known}`" for known in rule.keys if known != "$schema"]
    hint = f"the keys here are {listed(keys, most=len(keys))}"
    own = f"; start your own with `{OWN_PREFIX}`" if rule.takes_own_keys else ""
    return UnknownKey(error(hint + own))


def _key_cut_by_comma(key: str, fields: MappingNode) -> str | None:
    """Finds `period` in `{period: 2,5ms}`, where YAML sees a key `5ms`."""
    at = fields.key_position(key)
    if at is None or at.source.line(at.line)[at.column - 1 + at.length :].lstrip()[:1] == ":":
        return None
    return next((before for before, after in pairwise(fields.values) if after == key), None)


def _leading_key(word: str, rule: SchemaRule) -> str | None:
    """Finds `period` in `period_ms`."""
    return next((key for key in rule.keys if word.startswith(f"{key}_")), None)


def _with_unit_moved(word: str, key: str, value: Node) -> str:
    """Offers `period: 20ms` for `period_ms: 20`, and otherwise just the key."""
    suffix = word.rpartition("_")[2]
    unit = unit_named(suffix) or length_named(suffix)
    quantity = parse_quantity(value) if isinstance(value, str) else None
    if "_" in word and unit and quantity and not quantity.unit:
        return f"{key}: {quantity._replace(unit=unit)}"
    return key


def _homes(key: str, root: SchemaRule) -> Iterator[str]:
    """Describes each place in a spec where this key is allowed."""
    if key in root.properties:
        yield "at the top level, without indentation"
    sections = root.properties.items()
    yield from (f"under `{name}`" for name, rule in sections if key in rule.properties)
    lists = [f"`{name}`" for name, rule in sections if rule.items and key in rule.items.properties]
    if lists:
        yield f"in an entry of {either(lists)}"
    if key == "include":
        yield "in an entry of its own (`- include: FILE`) in `cells`, `stations` or `flows`"


def missing_keys(
    groups: list[tuple[str, ...]],
    fields: MappingNode,
    rule: SchemaRule,
    place: str,
    hints: HintContext,
) -> Diagnostic:
    """Words one error for all the keys that a mapping lacks."""
    name, subject = fields.values.get("name"), place
    if rule.definition:
        subject = f"this {rule.definition}"
        if isinstance(name, str) and name:
            subject = f"{rule.definition} {quoted(name)}"
    wanted = [" or ".join(f"`{key}`" for key in group) for group in groups]
    lines = [f"`{key}: {hints.example(rule.properties[key]) or '...'}`" for key, *_ in groups]
    return Diagnostic(
        codes.MISSING_KEY,
        f"{subject} has no {', and no '.join(wanted)}",
        fields.value_position(groups[0][0]),
        f"add {'a line' if len(lines) == 1 else 'lines'} such as {listed(lines)}"
        if isinstance(fields, YamlMapping)
        else "fill it in, or delete the row",
    )


def report_split_entries(items: ListNode, rule: SchemaRule, findings: Findings) -> set[int]:
    """Reports entries with a dash before each key, and returns all their indices."""
    pieces: set[int] = set()
    first = 0
    keys: Set[str] = frozenset()
    for index, node in enumerate(items.values):
        own = node.values.keys() if isinstance(node, YamlMapping) else frozenset()
        if "name" in keys and own and keys.isdisjoint(own) and own <= rule.properties.keys():
            if first not in pieces:
                findings.add(
                    Diagnostic(
                        codes.MISSING_KEY,
                        "the dash on this line starts a new entry, which has no `name`",
                        items.value_position(index),
                        "if this belongs to the entry above, keep only that entry's first dash",
                    )
                )
            pieces |= {first, index}
            keys |= own
        else:
            first, keys = index, own
    return pieces
