"""Parses the spec's own file, and refuses one that is no spec or is too new."""

import re
from pathlib import Path

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.source import Position, Source
from fbc.reader.census import check_own_lists
from fbc.reader.context import ReadContext
from fbc.reader.source.findings import clipped
from fbc.reader.source.tree import BROKEN, MappingNode
from fbc.reader.yaml.parser import parse_yaml

_VERSION = re.compile(r"[0-9]+(\.[0-9]+)?")


def parse_root(path: Path, context: ReadContext) -> MappingNode:
    """Returns the spec's top-level mapping, not yet validated."""
    source = context.files.read(path)
    if path.suffix.lower() in (".csv", ".tsv"):
        raise _not_a_spec(source, f"name it in a YAML spec: `flows: [include: {path.name}]`")
    check_own_lists(source, context.validator.root)
    root = parse_yaml(source, context.expansion, context.findings)
    if root is None:
        hint = "a spec needs `superframe`, `channels` and `cells`; `fbc init` writes one"
        raise InputError(
            [Diagnostic(codes.EMPTY_SPEC, "the spec is empty", Position(source), hint)]
        )
    if root is BROKEN:
        raise InputError([])
    rules = context.validator.root.properties
    if isinstance(root, MappingNode):
        _check_format(root, rules["format"].keywords["maximum"])
    if not isinstance(root, MappingNode) or not rules.keys() & map(str.lower, root.values):
        raise _not_a_spec(source, "check that it is the right file; `fbc init` writes a spec")
    return root


def _not_a_spec(source: Source, hint: str) -> InputError:
    message = "this is not a spec, which has the keys `superframe`, `channels` and `cells`"
    return InputError([Diagnostic(codes.INVALID_VALUE, message, Position(source), hint)])


def _check_format(root: MappingNode, newest: int) -> None:
    """Refuses a newer format before its keys can cause misleading errors."""
    stated = root.values.get("format")
    if isinstance(stated, str) and _VERSION.fullmatch(stated) and float(stated) > newest:
        message = f"format {clipped(stated)} needs a newer fbc; this one reads up to {newest}"
        position = root.value_position("format")
        raise InputError([Diagnostic(codes.NEWER_FORMAT, message, position, "upgrade fbc")])
