"""Validates a tree against the schema.

jsonschema judges every distinct scalar. Mappings and lists are walked here, by the schema's own
`properties`, `required` and `items`: that is many times faster, and knows where things stand.
"""

from typing import Any

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.reader.schema.hint_context import HintContext, hint_context_of
from fbc.reader.schema.keys import missing_keys, unknown_key
from fbc.reader.schema.mismatches import check_length, text_for_list, wrong_kind
from fbc.reader.schema.records import Record, ValueList
from fbc.reader.schema.rules import ALL, OTHER_SPELLINGS, OWN_PREFIX, SchemaRule
from fbc.reader.schema.scalars import ScalarReader
from fbc.reader.source.findings import BadValueError, Findings
from fbc.reader.source.tree import BROKEN, Container, ListNode, MappingNode, Node, is_null


class _MappingReader:
    """What is worked out once for all the mappings of one rule."""

    def __init__(self, rule: SchemaRule) -> None:
        self.needs = rule.needs
        self.accepted: dict[str, dict[Any, Any]] = {}
        """For each key, the texts that have passed already, and their values."""
        self.complete: set[tuple[str, ...]] = set()
        """Sequences of keys that are known to lack nothing."""


class Validator:
    """Checks nodes against rules. What is refused is reported, and comes back as None."""

    def __init__(self, root: SchemaRule, findings: Findings) -> None:
        self.root = root
        self.hints = HintContext()
        """Set before the first value is read."""
        self._findings = findings
        self._scalars: dict[SchemaRule, ScalarReader] = {}
        self._mappings: dict[SchemaRule, _MappingReader] = {}
        self._missing: list[tuple[list[tuple[str, ...]], MappingNode, SchemaRule, str]] = []

    def spec(self, root: MappingNode) -> Record:
        """Validates a spec's top-level mapping. Its lists of entries are left for later."""
        self.hints = hint_context_of(root)
        return self.record(root, self.root, "the spec")

    def record(self, fields: MappingNode, rule: SchemaRule, place: str) -> Record:
        """Validates a mapping. `place` is what messages call it."""
        reader = self._mappings.get(rule) or self._mapping_reader(rule)
        accepted = reader.accepted
        record = Record(fields, {})
        values = record.values
        for key, node in fields.values.items():
            if key in accepted and node in accepted[key]:
                values[key] = accepted[key][node]
            else:
                self._read_key(record, key, rule, place)
        keys = tuple(values)
        if keys not in reader.complete:
            needs = reader.needs + rule.needs_beside((*keys, *sorted(record.broken)))
            missing = [group for group in needs if not any(map(record.states, group))]
            if missing:
                self._missing.append((missing, fields, rule, place))
            elif not record.broken:
                reader.complete.add(keys)
        return record

    def report_missing_keys(self) -> None:
        """Reports missing keys. Call it last: a misplaced key is not missing as well."""
        excused = self._findings.excused
        for groups, fields, rule, place in self._missing:
            missing = [group for group in groups if excused.isdisjoint(group)]
            if missing and not self._findings.skips(codes.MISSING_KEY):
                self._findings.add(missing_keys(missing, fields, rule, place, self.hints))

    def _mapping_reader(self, rule: SchemaRule) -> _MappingReader:
        reader = self._mappings[rule] = _MappingReader(rule)
        for key in rule.keys:
            part = rule.properties[key]
            if not (part.properties or part.items or key in OTHER_SPELLINGS.values()):
                reader.accepted[key] = self._scalar_reader(part).accepted
        return reader

    def _scalar_reader(self, rule: SchemaRule) -> ScalarReader:
        if rule not in self._scalars:
            self._scalars[rule] = ScalarReader(rule, self.hints)
        return self._scalars[rule]

    def _read_key(self, record: Record, key: str, rule: SchemaRule, place: str) -> None:
        """Validates one key and its value, the slow way, and enters it in the record."""
        fields = record.node
        usual = OTHER_SPELLINGS.get(key, key)
        if key not in rule.properties:
            if not (key.startswith(OWN_PREFIX) and rule.takes_own_keys):
                self._refuse_key(record, key, rule, place)
        elif usual != key and usual in fields.values:
            self._refuse_second_spelling(fields, key, usual)
        elif f"{key}s" in rule.properties and isinstance(fields.values[key], ListNode):
            message, hint = f"`{key}` takes one name, not a list", f"for several, write `{key}s`"
            self._findings.add(
                Diagnostic(codes.INVALID_VALUE, message, fields.key_position(key), hint)
            )
            record.broken |= {key}
        else:
            value = self.value(fields.values[key], rule.properties[key], f"`{key}`", fields, key)
            if value is None:
                record.broken |= {usual}
            else:
                record.values[usual] = value

    def _refuse_key(self, record: Record, key: str, rule: SchemaRule, place: str) -> None:
        if self._findings.skips(codes.UNKNOWN_KEY):
            record.broken = frozenset(rule.keys)  # It may have stood for any of them.
            return
        unknown = unknown_key(key, record.node, rule, place, self.root)
        self._findings.add(unknown.diagnostic)
        record.broken = record.broken.union(unknown.meant)
        for doubtful in unknown.meant:
            record.values.pop(doubtful, None)
        if unknown.misplaced:
            self._findings.excused.add(OTHER_SPELLINGS.get(key, key))

    def _refuse_second_spelling(self, fields: MappingNode, key: str, usual: str) -> None:
        self._findings.add(
            Diagnostic(
                codes.DUPLICATE_KEY,
                f"`{key}` and `{usual}` are one key, given twice",
                fields.key_position(key),
                "keep one of them",
                other_party("also given here", fields.key_position(usual)),
            )
        )

    def value(self, node: Node, rule: SchemaRule, subject: str, parent: Container, key: Any) -> Any:
        """Validates any node; None if it is refused.

        `parent` and `key` say where the node stands, and `subject` what messages call it.
        """
        if node is BROKEN:
            return None
        try:
            return self._read(node, rule, subject)
        except BadValueError as error:
            if not self._findings.skips(error.kind):
                self._findings.add(error.at(subject, parent.value_position(key)))
            return None

    def _read(self, node: str | MappingNode | ListNode, rule: SchemaRule, subject: str) -> Any:
        if rule.properties:
            if isinstance(node, MappingNode):
                return self.record(node, rule, f"a {rule.definition}" if rule.include else subject)
            if is_null(node) and "null" in rule.types:
                return Record(MappingNode({}), {})
        elif rule.items:
            if isinstance(node, ListNode):
                return self._series(node, rule, rule.items, subject)
            if is_null(node) and "null" in rule.types:
                return ValueList(ListNode([]), [])
            if rule.takes_all and isinstance(node, str) and node.lower() == ALL:
                return ALL
            if isinstance(node, str) and not (is_null(node) or rule.items.include):
                if rule.takes_one:
                    return self._scalar_reader(rule.items).read(node)
                raise text_for_list(node, rule, self.hints, self._scalar_reader(rule.items).accepts)
        elif isinstance(node, str):
            return self._scalar_reader(rule).read(node)
        raise wrong_kind(node, rule, self.hints)

    def _series(
        self, items: ListNode, rule: SchemaRule, item_rule: SchemaRule, subject: str
    ) -> ValueList:
        check_length(len(items.values), rule, self.hints)
        if item_rule.include:
            return ValueList(items, [])  # Entries are read along with the files that they include.
        subject = f"each value in {subject}"
        scalars = self._scalars.get(item_rule)
        known: dict[Any, Any] = scalars.accepted if scalars else {}
        values = [
            known[node] if node in known else self.value(node, item_rule, subject, items, index)
            for index, node in enumerate(items.values)
        ]
        return ValueList(items, values)
