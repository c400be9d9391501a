"""Holds a tree against the schema.

jsonschema judges every distinct scalar. Mappings and lists are walked here, by the schema's own
`properties`, `required` and `items`: that is many times faster, and knows where things stand.
"""

from typing import Any

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, Related
from fbc.model.wording import counted
from fbc.spec.findings import BadValueError, Findings, clipped, quoted
from fbc.spec.keys import missing_key, unknown_key
from fbc.spec.records import Record, Series
from fbc.spec.scalars import ScalarReader
from fbc.spec.schema import OTHER_SPELLINGS, OWN_PREFIX, Rule
from fbc.spec.tree import BROKEN, Container, Fields, Items, Node, is_null

_LONGEST_SMALL_LIST = 3


class _MappingReader:
    """What is worked out once for all the mappings of one rule."""

    def __init__(self, rule: Rule) -> None:
        self.needs = rule.needs
        self.accepted: dict[str, dict[str, Any]] = {}
        self.complete: set[tuple[str, ...]] = set()
        """Sequences of keys that are known to lack nothing."""


class Shape:
    """Checks nodes against rules. What is refused is reported, and comes back as None."""

    def __init__(self, root: Rule, findings: Findings) -> None:
        self.root = root
        self._findings = findings
        self._scalars: dict[Rule, ScalarReader] = {}
        self._mappings: dict[Rule, _MappingReader] = {}
        self._missing: list[tuple[tuple[str, ...], Fields, Rule, str]] = []

    def record(self, fields: Fields, rule: Rule, place: str) -> Record:
        reader = self._mappings.get(rule) or self._mapping_reader(rule)
        accepted = reader.accepted
        record = Record(fields, {})
        values = record.values
        for key, node in fields.values.items():
            if key in accepted and (value := accepted[key].get(node)) is not None:  # type: ignore[arg-type]
                values[key] = value
            else:
                self._read_key(record, key, rule, place)
        keys = tuple(values)
        if keys not in reader.complete:
            missing = [group for group in reader.needs if not any(map(record.states, group))]
            self._missing += ((group, fields, rule, place) for group in missing)
            if not (missing or record.broken):
                reader.complete.add(keys)
        return record

    def report_missing_keys(self) -> None:
        """Comes last, because a key that turns up in the wrong place is not missing as well."""
        for group, fields, rule, place in self._missing:
            excused = self._findings.misplaced.intersection(group)
            if not (excused or self._findings.skips(codes.MISSING_KEY)):
                self._findings.add(missing_key(group, fields, rule, place))

    def _mapping_reader(self, rule: Rule) -> _MappingReader:
        reader = self._mappings[rule] = _MappingReader(rule)
        for key in rule.keys:
            part = rule.properties[key]
            if not (part.properties or part.items or key in OTHER_SPELLINGS.values()):
                reader.accepted[key] = self._scalar_reader(part).accepted
        return reader

    def _scalar_reader(self, rule: Rule) -> ScalarReader:
        if rule not in self._scalars:
            self._scalars[rule] = ScalarReader(rule)
        return self._scalars[rule]

    def _read_key(self, record: Record, key: str, rule: Rule, place: str) -> None:
        fields = record.node
        usual = OTHER_SPELLINGS.get(key, key)
        if key not in rule.properties:
            if not (key.startswith(OWN_PREFIX) and rule.takes_own_keys):
                self._refuse_key(record, key, rule, place)
        elif usual != key and usual in fields.values:
            self._refuse_second_spelling(fields, key, usual)
        else:
            value = self.value(fields.values[key], rule.properties[key], f"`{key}`", fields, key)
            if value is None:
                record.broken |= {usual}
            else:
                record.values[usual] = value

    def _refuse_key(self, record: Record, key: str, rule: Rule, place: str) -> None:
        if self._findings.skips(codes.UNKNOWN_KEY):
            record.broken = frozenset(rule.keys)  # It may have stood for any of them.
            return
        unknown = unknown_key(key, record.node, rule, place, self.root)
        self._findings.add(unknown.diagnostic)
        if unknown.meant:
            record.broken |= {unknown.meant}
        if unknown.misplaced:
            self._findings.misplaced.add(OTHER_SPELLINGS.get(key, key))

    def _refuse_second_spelling(self, fields: Fields, key: str, usual: str) -> None:
        other = fields.key_position(usual)
        self._findings.add(
            Diagnostic(
                codes.DUPLICATE_KEY,
                f"`{key}` and `{usual}` are one key, given twice",
                fields.key_position(key),
                "keep one of them",
                (Related("also given here", other),) if other else (),
            )
        )

    def value(self, node: Node, rule: Rule, subject: str, parent: Container, key: Any) -> Any:
        """`parent` and `key` say where the node stands, and `subject` what messages call it."""
        if node is BROKEN:
            return None
        try:
            return self._read(node, rule, subject)
        except BadValueError as error:
            if not self._findings.skips(error.kind):
                found = error.at(subject, parent.value_position(key))
                self._findings.add(_with_hint(found, rule, key))
            return None

    def _read(self, node: str | Fields | Items, rule: Rule, subject: str) -> Any:
        if rule.properties:
            if isinstance(node, Fields):
                return self.record(node, rule, f"a {rule.definition}" if rule.include else subject)
            if is_null(node) and "null" in rule.types:
                return Record(Fields({}), {})
        elif rule.items:
            if isinstance(node, Items):
                return self._series(node, rule, rule.items, subject)
            if is_null(node) and "null" in rule.types:
                return Series(Items([]), [])
        elif isinstance(node, str):
            return self._scalar_reader(rule).read(node)
        raise _wrong_kind(node, rule, subject)

    def _series(self, items: Items, rule: Rule, item_rule: Rule, subject: str) -> Series:
        check_length(len(items.values), rule)
        if item_rule.include:
            return Series(items, [])  # Entries are read along with the files that they include.
        subject = f"each value in {subject}"
        nodes = enumerate(items.values)
        return Series(items, [self.value(node, item_rule, subject, items, i) for i, node in nodes])


def check_length(length: int, rule: Rule) -> None:
    least, most = rule.keywords.get("minItems", 0), rule.keywords.get("maxItems", length)
    if length > most > _LONGEST_SMALL_LIST:
        complaint = f"has {length:,} entries, over the limit of {most:,}"
        raise BadValueError(codes.LIMIT_EXCEEDED, complaint, "shorten the list")
    if not least <= length <= most:
        wanted = f"{least} or {most} values" if least > 1 else "at least one entry"
        found = f"has {counted(length, 'value')}" if length else "is empty"
        raise BadValueError(codes.INVALID_VALUE, f"{found}, but needs {wanted}")


def _wrong_kind(node: str | Fields | Items, rule: Rule, subject: str) -> BadValueError:
    if is_null(node):
        return BadValueError(codes.INVALID_VALUE, f"is empty, but must be {rule.allowed}")
    if subject == "`channels`" and isinstance(node, str) and node.isdecimal() and len(node) < 4:
        return _bare_channels(int(node))
    hint = None
    if isinstance(node, str):
        found = quoted(node)
        if rule.items and rule.items.include:
            hint = f"to read them from a file, write `- include: {clipped(node)}` on the next line"
        elif rule.items:
            hint = f"write it in brackets: `[{clipped(node)}]`"
    else:
        found = "a list" if isinstance(node, Items) else "a mapping"
        if rule.items and rule.items.include:
            hint = "start each entry with a dash, as in `- name: ...` or `- include: ...`"
        elif rule.properties:
            hint = "remove the dash or the brackets before its keys"
        elif "string" in rule.types:
            hint = "give one value; put text that holds brackets or `: ` in quotes"
    return BadValueError(codes.INVALID_VALUE, f"must be {rule.allowed}, not {found}", hint)


def _bare_channels(number: int) -> BadValueError:
    if number < 2:
        return BadValueError(codes.INVALID_VALUE, "must be a list", f"write `[{number}]`")
    numbers = [str(channel) for channel in range(1, number + 1)]
    shown = numbers if number <= 8 else [*numbers[:2], "...", numbers[-1]]
    return BadValueError(
        codes.AMBIGUOUS_VALUE,
        f"must be a list: a bare {number} could mean one channel or {number}",
        f"write `[{number}]` for channel {number}, or `[{', '.join(shown)}]` for {number} channels",
    )


def _with_hint(found: Diagnostic, rule: Rule, key: object) -> Diagnostic:
    """Falls back on the schema's example."""
    if found.hint:
        return found
    shown = f"{key}: {rule.example}" if isinstance(key, str) else rule.example
    hint = f"for example, `{shown}`" if rule.example else f"write {rule.allowed}"
    return Diagnostic(found.kind, found.message, found.position, hint)
