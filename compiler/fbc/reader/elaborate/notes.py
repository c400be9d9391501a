"""Reads an entry's `description` and `x-` keys, which pass through to the output."""

import math
import re
from typing import Any

from fbc.model.plant import NO_NOTES, Notes
from fbc.reader.schema.records import Record
from fbc.reader.schema.rules import OWN_PREFIX
from fbc.reader.source.tree import NULLS, ListNode, MappingNode, Node, is_null

_BOOLEANS = {"true": True, "True": True, "TRUE": True}
_BOOLEANS |= {"false": False, "False": False, "FALSE": False}
# A leading zero marks a serial number or the like, so `007` stays text.
_INTEGER = re.compile(r"[-+]?(?:0|[1-9][0-9]{0,39})|0x[0-9a-fA-F]{1,32}")
_DECIMAL = re.compile(r"[-+]?(?:0|[1-9][0-9]*)(?=[.eE])(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?")


def read_notes(record: Record) -> Notes:
    """Returns an entry's description and `x-` keys."""
    nodes = record.node.values
    description = record.values.get("description") or None
    if description and is_null(nodes["description"]):
        description = None
    if len(nodes) == len(record.values):
        return Notes(description) if description else NO_NOTES
    own = sorted(key for key in nodes if key.startswith(OWN_PREFIX))
    return Notes(description, {key: _json_value(nodes[key]) for key in own})


def _json_value(node: Node) -> Any:
    """Converts a node to JSON, typing plain scalars much as YAML 1.2 does."""
    if isinstance(node, MappingNode):
        return {key: _json_value(value) for key, value in node.values.items()}
    if isinstance(node, ListNode):
        return [_json_value(value) for value in node.values]
    if type(node) is not str:
        return str(node)
    if node in NULLS:
        return None
    if _INTEGER.fullmatch(node):
        return int(node, 0)
    if _DECIMAL.fullmatch(node) and math.isfinite(float(node)):
        return float(node)
    return _BOOLEANS.get(node, node)
