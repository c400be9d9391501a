"""Parses YAML text to a tree. Scalars stay as typed: the schema says later what each means."""

import json
import re
from collections import deque
from collections.abc import Iterator
from typing import Any

import yaml
from yaml import MappingEndEvent, MappingStartEvent, ScalarEvent, SequenceEndEvent

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError, Related
from fbc.model.source import Source
from fbc.model.spelling import nearest
from fbc.reader.source import limits
from fbc.reader.source.findings import Findings, clipped
from fbc.reader.source.tree import BROKEN, ListNode, Locator, Node, Quoted
from fbc.reader.yaml.errors import swallowed_line, syntax_error
from fbc.reader.yaml.events import events, position_of
from fbc.reader.yaml.expansion import ExpansionBudget, too_deep
from fbc.reader.yaml.nodes import YamlList, YamlMapping

_STANDARD = "tag:yaml.org,2002:"
_TEXT_TAGS = frozenset({"!", _STANDARD + "str"})
_HARMLESS_TAGS = _TEXT_TAGS | {
    _STANDARD + kind for kind in ("int", "float", "bool", "null", "map", "seq", "merge")
}
_MERGE = "<<"
_IDLE_TABS = re.compile(r"^ *+\t[ \t]*+(?=#|$)", re.MULTILINE)
_SURROGATE_PAIR = re.compile(r"\\\\|\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}", re.IGNORECASE)


def parse_yaml(source: Source, expansion: ExpansionBudget, findings: Findings) -> Node | None:
    """Parses a file; None if it is empty. Raises `InputError` if it cannot be read through."""
    locator = Locator(Source(source.path, _without_idle_tabs(_with_whole_characters(source.text))))
    try:
        expansion.check(locator)
        return _Builder(locator, findings).document()
    except yaml.YAMLError as error:
        raise InputError([syntax_error(error, locator)]) from None


def _with_whole_characters(text: str) -> str:
    """Joins the surrogate pairs in which JSON spells emoji, as libyaml cannot."""
    if not text.lstrip().startswith("{"):
        return text
    return _SURROGATE_PAIR.sub(
        lambda found: found[0] if found[0] == "\\\\" else json.loads(f'"{found[0].lower()}"'), text
    )


def _without_idle_tabs(text: str) -> str:
    """Removes tabs from blank lines, if the file cannot be parsed with them.

    YAML refuses a tab even on a blank line, except in a block of text, where it counts.
    """
    if "\t" not in text or not _IDLE_TABS.search(text):
        return text
    try:
        deque(events(text), maxlen=0)
    except yaml.YAMLError:
        return _IDLE_TABS.sub("", text)
    return text


class _Builder:
    """Builds a tree from the parser's events, by recursive descent."""

    def __init__(self, locator: Locator, findings: Findings) -> None:
        self._locator = locator
        self._findings = findings
        self._events: Iterator[Any] = events(locator.source.text)
        self._anchors: dict[str, Node] = {}
        self._keys: dict[str, str] = {}
        """One copy of each key, however many entries have it."""

    def document(self) -> Node | None:
        root: Node | None = None
        for event in self._events:
            if not isinstance(event, yaml.DocumentStartEvent):
                continue
            first = next(self._events)
            if type(first) is ScalarEvent and not first.value:
                continue  # A stray `---` loses nothing.
            if root is not None:
                raise InputError([self._second_document(event)])
            root = self._node(first, 1)[0]
        return root

    def _node(self, event: Any, depth: int) -> tuple[Node, int]:
        """The node that starts with this event, and where to stop underlining it."""
        kind = type(event)
        if kind is yaml.AliasEvent:
            return self._alias(event), event.end_mark.index
        node: Node
        if kind is ScalarEvent:
            is_text = event.style or event.tag in _TEXT_TAGS
            node, end = Quoted(event.value) if is_text else event.value, event.end_mark.index
            if event.style in ("'", '"') and event.start_mark.line != event.end_mark.line:
                self._check_quote(event)
        elif depth > limits.NESTING:
            raise InputError([too_deep(position_of(event, self._locator))])
        else:
            build = self._mapping if kind is MappingStartEvent else self._list
            node, end = build(event.start_mark.index, depth + 1)
            if not event.flow_style:
                end = 0  # A block starts on a later line, so messages point at its key.
        if event.tag and event.tag not in _HARMLESS_TAGS:
            node = self._refuse_tag(event)
        if event.anchor:
            self._anchors[event.anchor] = node
        return node, end

    def _check_quote(self, event: Any) -> None:
        if found := swallowed_line(event.start_mark.index, event.end_mark.index, self._locator):
            raise InputError([found])

    def _list(self, start: int, depth: int) -> tuple[Node, int]:
        items = YamlList(self._locator, start)
        for event in self._events:
            if type(event) is SequenceEndEvent:
                break
            node, end = self._node(event, depth)
            items.values.append(node)
            items.offsets.extend((event.start_mark.index, end))
        return items, event.end_mark.index

    def _mapping(self, start: int, depth: int) -> tuple[Node, int]:
        fields = YamlMapping(self._locator, start)
        values, offsets, stream, keys = fields.values, fields.offsets, self._events, self._keys
        merged: list[YamlMapping] = []
        merge_key = None
        for key_event in stream:
            if type(key_event) is MappingEndEvent:
                break
            is_simple = type(key_event) is ScalarEvent and not (key_event.anchor or key_event.tag)
            key = key_event.value if is_simple else self._odd_key(key_event, depth)
            event = next(stream)
            # Nearly every value is a plain scalar, so that case is spared a call.
            kind = type(event)
            if kind is ScalarEvent and not (event.style or event.anchor or event.tag):
                node, end = event.value, event.end_mark.index
            else:
                node, end = self._node(event, depth)
            if key in values:
                self._refuse_repeat(fields, key, key_event, node)
            elif key == _MERGE:
                if merge_key:
                    self._refuse_second_merge(key_event, merge_key)
                merge_key = key_event
                merged += self._merge_sources(node, event)
            elif key is not None:
                values[keys.setdefault(key, key)] = node
                offsets.extend((key_event.start_mark.index, event.start_mark.index, end))
        for source in merged:
            _merge(source, fields)
        return fields, key_event.end_mark.index

    def _odd_key(self, event: Any, depth: int) -> str | None:
        """Reads a key that has an anchor or a tag, or is an alias."""
        key = self._node(event, depth)[0]
        if isinstance(key, str):
            return str(key)
        raise InputError(
            [
                self._mistake(
                    "a key must be plain text, not a list or a mapping",
                    event,
                    "if this is text that starts with a bracket, put it in quotes",
                )
            ]
        )

    def _alias(self, event: Any) -> Node:
        if event.anchor in self._anchors:
            return self._anchors[event.anchor]
        if not self._findings.skips(codes.YAML_SYNTAX):
            near = nearest(event.anchor, self._anchors)
            name = clipped(event.anchor)
            hint = f"define `&{name}` further up in this file; if this is text, put it in quotes"
            self._findings.add(
                self._mistake(
                    f"`*{name}` refers to no anchor that is complete at this point",
                    event,
                    f"did you mean `*{near}`?" if near else hint,
                )
            )
        return BROKEN

    def _merge_sources(self, node: Node, event: Any) -> list[YamlMapping]:
        """Lists the mappings that a `<<` merges."""
        sources = node.values if isinstance(node, ListNode) else [node]
        mappings = [source for source in sources if isinstance(source, YamlMapping)]
        if len(mappings) == len(sources):
            return mappings
        if BROKEN not in sources:
            hint = "write `<<: *name`, where `&name` marks a mapping"
            self._findings.add(self._mistake("`<<` can only merge mappings", event, hint))
        # Without the merged keys, every check of this entry would be a guess.
        raise InputError([])

    def _refuse_second_merge(self, event: Any, first: Any) -> None:
        """Refuses a second `<<`, since YAML readers disagree on which would win."""
        self._findings.add(
            Diagnostic(
                codes.DUPLICATE_KEY,
                "`<<` is given twice",
                position_of(event, self._locator),
                "merge both at once, as in `<<: [*a, *b]`, where the earlier wins",
                related=(Related("first given here", position_of(first, self._locator)),),
            )
        )

    def _refuse_repeat(self, fields: YamlMapping, key: str, event: Any, node: Node) -> None:
        first, fields.values[key] = fields.values[key], BROKEN
        if self._findings.skips(codes.DUPLICATE_KEY):
            return
        if isinstance(first, ListNode) and isinstance(node, ListNode):
            hint = "join the two lists under one key"
        elif key == "name":
            hint = "if a new entry starts here, put `- ` before it; otherwise keep one"
        else:
            hint = "keep one of them"
        self._findings.add(
            Diagnostic(
                codes.DUPLICATE_KEY,
                f"`{clipped(key)}` is given twice",
                position_of(event, self._locator),
                hint,
                related=(Related("first given here", fields.key_position(key)),),
            )
        )
        if key == "name":
            raise InputError([])  # Two entries have run together, so the rest would mislead.

    def _refuse_tag(self, event: Any) -> Node:
        tag = clipped(event.tag.replace(_STANDARD, "!!"))
        hint = (
            "write `- include: FILE` as an entry of `cells`, `stations` or `flows`"
            if tag == "!include"
            else "remove the tag; if this is text, put it in quotes"
        )
        self._findings.add(self._mistake(f"the YAML tag `{tag}` is not allowed", event, hint))
        return BROKEN

    def _second_document(self, event: Any) -> Diagnostic:
        return self._mistake(
            "a second YAML document starts here, and a file may hold only one",
            event,
            "remove the `---`, or move what follows to a file of its own",
        )

    def _mistake(self, message: str, event: Any, hint: str) -> Diagnostic:
        return Diagnostic(codes.YAML_SYNTAX, message, position_of(event, self._locator), hint)


def _merge(source: YamlMapping, fields: YamlMapping) -> None:
    """Copies the keys that a mapping lacks, so that its own and earlier merges win."""
    for rank, (key, node) in enumerate(source.values.items()):
        if key not in fields.values:
            fields.values[key] = node
            fields.offsets.extend(source.offsets[3 * rank : 3 * rank + 3])
