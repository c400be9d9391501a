"""Parses a CSV file to a list of entries, each like the mapping that YAML would have given."""

import re
import sys
from collections.abc import Callable
from itertools import chain

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.source import Position, Source
from fbc.reader.csv.columns import Columns, ColumnSet
from fbc.reader.csv.header import AXES, NAME_LISTS, find_header
from fbc.reader.csv.numbers import NumberStyle, plain_chance
from fbc.reader.csv.rows import CsvRecord, data_records
from fbc.reader.literals.numbers import TWO_WAYS
from fbc.reader.literals.units import parse_quantity
from fbc.reader.schema.rules import ALL, CHANCES, SchemaRule
from fbc.reader.source.findings import BadValueError, Findings, quoted
from fbc.reader.source.tree import BROKEN, ListNode, Locator, MappingNode, Node

_NAME_SEPARATOR = re.compile(r"[,;|\n]")
_COORDINATE_SEPARATORS = (r";", r"\|", r",\s+", r"\s+(?=[-+.0-9])", r",")
_SPLIT_NUMBER = re.compile(r"(?:^|,)-?[0-9]+,[0-9]+ ?(?:%|[^\W\d]*)(?:,|$)")
_SPLIT_THOUSANDS = re.compile(r",[1-9][0-9]{0,2},[0-9]{3} ?[^\W\d]*,")


class _Row(MappingNode):
    """One row as a mapping, which finds the positions of its values on demand."""

    __slots__ = ("_columns", "_start")

    def __init__(self, values: dict[str, Node], columns: Columns, start: int) -> None:
        self.values = values
        self._columns = columns
        self._start = start

    def position(self) -> Position:
        column = self._columns.by_key.get("name")
        return self._columns.header.splitter.position(self._start, column.rank if column else 0)

    def value_position(self, key: str) -> Position:
        by_key = self._columns.by_key
        column = by_key.get(key) or (by_key.get("x") if key == "position" else None)
        if column is None:
            return self.position()
        return self._columns.header.splitter.position(self._start, column.rank, column.heading)

    def foreign_unit(self, key: str) -> str:
        return self._columns.by_key[key].foreign_unit


class _RowList(ListNode):
    """A list in a row. `keys` names the column of each item."""

    __slots__ = ("_keys", "_row")

    def __init__(self, values: list[Node], row: _Row, keys: list[str]) -> None:
        self.values = values
        self._row = row
        self._keys = keys

    def value_position(self, key: int) -> Position:
        return self._row.value_position(self._keys[key])

    def foreign_unit(self, key: int) -> str:
        return self._row.foreign_unit(self._keys[key])


def parse_csv(
    source: Source,
    rule: SchemaRule,
    column_set: ColumnSet,
    room: int,
    too_many: Callable[[Position], InputError],
    findings: Findings,
) -> ListNode:
    """Returns a file's rows as mappings, or raises `too_many` if there are more than `room`."""
    header = find_header(Locator(source), column_set.narrowed(rule))
    columns = Columns(header, rule, column_set, findings)
    records = []
    for record in data_records(columns, findings):
        records.append(record)
        if len(records) > room:
            raise too_many(columns.header.splitter.position(record[0], 0))
    return _Table(columns, records, findings).rows()


class _Table:
    """Converts a file's records to mappings, reading all their numbers in one style."""

    def __init__(self, columns: Columns, records: list[CsvRecord], findings: Findings) -> None:
        self._columns = columns
        self._header = columns.header
        self._records = records
        self._findings = findings
        keys = {column.rank: key for key, column in columns.by_key.items()}
        self._keys = [keys.get(rank) for rank in range(len(self._header.headings))]
        texts = {
            key: {fields[rank] for _, fields in records if rank < len(fields)} - {""}
            for key in columns.numeric
            for rank in (columns.by_key[key].rank,)
        }
        self._style = NumberStyle(chain(*texts.values()), self._header.splitter.separator)
        self._padded = {key for key in texts if self._style.pads_with_zeros(texts[key])}
        self._has_noted = False
        self._numbers: dict[tuple[str, str], str] = {}
        self._narrowest = min((len(fields) for _, fields in records), default=0)

    def rows(self) -> ListNode:
        if not all(self._header.headings):
            self._warn_of_unnamed_column()
        if self._header.splitter.separator == "," and self._narrowest > len(self._keys):
            self._doubt_split_numbers()
        return ListNode([self._row(start, fields) for start, fields in self._records])

    def _warn_of_unnamed_column(self) -> None:
        for start, fields in self._records:
            for rank, (heading, text) in enumerate(
                zip(self._header.headings, fields, strict=False)
            ):
                if text and not heading:
                    message = f"column {rank + 1} has no name, so it is not read"
                    hint = "name it in the header row, or delete it"
                    position = self._header.splitter.position(start, rank)
                    self._findings.add(Diagnostic(codes.UNKNOWN_COLUMN, message, position, hint))
                    return

    def _doubt_split_numbers(self) -> None:
        """Reports a file whose every row is too long, as if a comma cut a number."""
        if all(_SPLIT_THOUSANDS.search(",".join(fields)) for _, fields in self._records):
            message = "every row has more values than the header row, as if a comma cut a number"
            hint = "write numbers without commas, or remove the comma at the end of each row"
            position = self._header.splitter.position(self._records[0][0], len(self._keys))
            self._findings.add(Diagnostic(codes.ASSUMED_NUMBER, message, position, hint))

    def _row(self, start: int, fields: list[str]) -> Node:
        if len(fields) > len(self._keys) and self._is_shifted(start, fields):
            return BROKEN
        values: dict[str, Node] = {
            key: text for key, text in zip(self._keys, fields, strict=False) if key and text
        }
        row = _Row(values, self._columns, start)
        for key in self._columns.numeric:
            if isinstance(text := values.get(key), str):
                values[key] = self._numbers.get((key, text)) or self._number(text, key, row)
        self._read_lists(row)
        for key in self._columns.broken:
            values[key] = BROKEN
        return row

    def _is_shifted(self, start: int, fields: list[str]) -> bool:
        """Reports whether a row's values have slipped out of their columns.

        Blank fields at the end are harmless, unless a decimal comma may have made them.
        """
        separator, width = self._header.splitter.separator, len(self._header.headings)
        may_be_split = separator == "," and len(fields) > self._narrowest
        if not (any(fields[width:]) or (may_be_split and _SPLIT_NUMBER.search(",".join(fields)))):
            return False
        if not self._findings.skips(codes.CSV_SYNTAX):
            self._findings.add(
                Diagnostic(
                    codes.CSV_SYNTAX,
                    f"this row has {len(fields):,} values, but the header row has {width:,}",
                    self._header.splitter.position(start, width),
                    f"put a value that holds '{separator}' in quotes, or remove the extra one",
                )
            )
        return True

    def _number(self, text: str, key: str, row: _Row) -> Node:
        """Rewrites a number as YAML would spell it, with its column's unit."""
        unit = self._columns.by_key[key].unit
        is_whole = self._is_whole(text, key)
        try:
            plain = plain_chance(text) if key in CHANCES else self._style.plain(text, is_whole)
        except BadValueError as error:
            if not self._findings.skips(error.kind):
                self._findings.add(error.at(f"`{key}`", row.value_position(key)))
            return BROKEN
        if quantity := parse_quantity(plain):
            plain += "" if quantity.unit else unit
            if is_whole and key in self._padded and TWO_WAYS.fullmatch(quantity.digits):
                plain = plain.replace(".000", "")
                self._note_reading(text, key, row)
            elif not is_whole and key not in CHANCES and self._style.is_guess(text):
                self._note_reading(text, key, row)
        self._numbers[key, text] = plain
        return plain

    def _is_whole(self, text: str, key: str) -> bool:
        """Whether the value counts things that have no fractions."""
        if key == "size":
            own = parse_quantity(re.sub("[.,]", "", text))
            return ((own and own.unit) or self._columns.by_key[key].unit) not in ("kB", "KiB")
        return key not in AXES and self._columns.rule.properties[key].types == ["integer"]

    def _note_reading(self, text: str, key: str, row: _Row) -> None:
        """Notes that a mark was read as a decimal one, once in a file."""
        if not self._has_noted:
            self._has_noted = True
            thousands = re.sub("[.,]", "", text)
            self._findings.add(
                Diagnostic(
                    codes.ASSUMED_NUMBER,
                    f"{quoted(text)} and its like are read as decimals, not as thousands",
                    row.value_position(key),
                    f"if the mark is for thousands, write `{thousands}`",
                )
            )

    def _read_lists(self, row: _Row) -> None:
        """Turns a row's lists of names, and its coordinates, into list nodes."""
        values = row.values
        for key in (*NAME_LISTS, "mac") if self._columns.rule.definition == "cell" else NAME_LISTS:
            if isinstance(text := values.get(key), str) and (key, text.lower()) != ("cells", ALL):
                names = _NAME_SEPARATOR.split(text.removeprefix("[").removesuffix("]"))
                # One copy of each name, however many rows list it.
                listed: list[Node] = list(map(sys.intern, filter(None, map(str.strip, names))))
                values[key] = _RowList(listed, row, [key] * len(listed))
        if isinstance(text := values.get("position"), str):
            numbers = [self._number(part, "position", row) for part in _coordinates(text)]
            values["position"] = _RowList(numbers, row, ["position"] * len(numbers))
        if values.keys() & AXES:
            axes = list(AXES if "z" in values else AXES[:2])
            numbers = [values.pop(axis, "") or self._blank_axis(axis, row) for axis in axes]
            values["position"] = _RowList(numbers, row, axes)

    def _blank_axis(self, axis: str, row: _Row) -> Node:
        if axis in self._columns.by_key and not self._findings.skips(codes.INVALID_VALUE):
            message = f"`{axis}` is blank, but the row has another coordinate"
            hint = "fill it in; for a cell without a position, leave all its coordinates blank"
            position = row.value_position(axis)
            self._findings.add(Diagnostic(codes.INVALID_VALUE, message, position, hint))
        return BROKEN


def _coordinates(text: str) -> list[str]:
    """Splits a position into its coordinates.

    A bare comma separates only if nothing else does, since it may be a decimal comma.
    """
    text = text.strip("[]() ")
    splits = (re.split(separator, text) for separator in _COORDINATE_SEPARATORS)
    return [part.strip() for part in next((parts for parts in splits if len(parts) > 1), [text])]
