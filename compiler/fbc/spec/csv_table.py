"""A CSV file as a list of entries, each like the mapping that YAML would have given."""

import re
from collections.abc import Callable, Iterator

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.source import Position, Source
from fbc.spec.csv_header import AXES, Header, find_header
from fbc.spec.csv_numbers import NumberStyle
from fbc.spec.findings import BadValueError, Findings, quoted
from fbc.spec.schema import Rule
from fbc.spec.tree import BROKEN, Fields, Items, Locator, Node
from fbc.spec.units import parse_quantity, unit_named

_Record = tuple[int, list[str]]
_NAME_SEPARATOR = re.compile(r"[,;|\n]")
_COORDINATE_SEPARATORS = (r";", r"\|", r",\s+", r"\s+", r",")
_SPLIT_NUMBER = re.compile(r"(?:^|,)-?[0-9]+,[0-9]+ ?[^\W\d]*(?:,|$)")


class _Row(Fields):
    __slots__ = ("_header", "_start")

    def __init__(self, values: dict[str, Node], header: Header, start: int) -> None:
        self.values = values
        self._header = header
        self._start = start

    def position(self) -> Position:
        column = self._header.columns.get("name")
        return self._header.splitter.position(self._start, column.rank if column else 0)

    def value_position(self, key: str) -> Position:
        columns = self._header.columns
        column = columns.get(key) or (columns.get("x") if key == "position" else None)
        if column is None:
            return self.position()
        return self._header.splitter.position(self._start, column.rank, column.heading)


class _RowItems(Items):
    """A list in a row. `keys` names the column of each item."""

    __slots__ = ("_keys", "_row")

    def __init__(self, values: list[Node], row: _Row, keys: list[str]) -> None:
        self.values = values
        self._row = row
        self._keys = keys

    def value_position(self, key: int) -> Position:
        return self._row.value_position(self._keys[key])


def parse_csv(
    source: Source,
    rule: Rule,
    room: int,
    too_many: Callable[[Position], InputError],
    findings: Findings,
) -> Items:
    """`room` is the most rows that the plant still has room for."""
    header = find_header(Locator(source), rule)
    header.read_columns(findings)
    _check_titles(header, findings)
    records = []
    for record in _data_records(header, findings):
        records.append(record)
        if len(records) > room:
            raise too_many(header.splitter.position(record[0], 0))
    return _Table(header, rule, records, findings).rows()


def _check_titles(header: Header, findings: Findings) -> None:
    """A title may stand above the header. A flow there, as sorting can leave it, would be lost."""
    period = header.columns.get("period")
    above = header.splitter.locator.source.text[: header.start]
    for line in re.finditer("[^\n]+", above) if period else ():
        fields = [field.strip(' "') for field in line[0].split(header.splitter.separator)]
        if period and len(fields) == len(header.headings) and parse_quantity(fields[period.rank]):
            findings.add(
                Diagnostic(
                    codes.CSV_SYNTAX,
                    "this row looks like a flow, but stands above the header row",
                    header.splitter.locator.position(*line.span()),
                    "move the row that names the columns to the top",
                )
            )
            return


def _data_records(header: Header, findings: Findings) -> Iterator[_Record]:
    text, is_first = header.splitter.locator.source.text, True
    for start, fields in header.splitter.records(header.start):
        if fields == header.headings:
            continue
        if text.startswith("#", start) and not fields[0][1:2].isdigit():
            if _is_remark(fields, header):
                continue
            message = f"this row is read as an entry, although it starts with {quoted(fields[0])}"
            hint = "CSV has no comments: delete the row, or put the value in quotes to keep it"
            position = header.splitter.position(start, 0)
            findings.add(Diagnostic(codes.COMMENTED_ROW, message, position, hint))
        if is_first and _is_units(fields, header):
            for key, column in list(header.columns.items()):
                remark = "".join(fields[column.rank : column.rank + 1]).strip("()[]")
                findings.extend(header.set_unit(key, remark, start))
        else:
            yield start, fields
        is_first = False


def _is_remark(fields: list[str], header: Header) -> bool:
    return not any(fields[1:]) and (len(header.headings) > 1 or fields[0][1:2].isspace())


def _is_units(fields: list[str], header: Header) -> bool:
    """A row under the header that has no name, and holds units."""
    name = header.columns.get("name")
    remarks = [field.strip("()[]-") for field in fields]
    is_named = name is None or any(remarks[name.rank : name.rank + 1])
    return not is_named and all(map(unit_named, filter(None, remarks)))


class _Table:
    def __init__(
        self, header: Header, rule: Rule, records: list[_Record], findings: Findings
    ) -> None:
        self._header = header
        self._records = records
        self._findings = findings
        self._columns = [(key, column.rank) for key, column in header.columns.items()]
        self._numeric = [key for key in header.columns if _holds_number(key, rule)]
        ranks = [header.columns[key].rank for key in self._numeric]
        values = {fields[rank] for _, fields in records for rank in ranks if rank < len(fields)}
        self._style = NumberStyle(values, header.splitter.separator)
        self._numbers: dict[tuple[str, str], str] = {}
        self._narrowest = min((len(fields) for _, fields in records), default=0)

    def rows(self) -> Items:
        self._warn_of_unnamed_columns()
        return Items([self._row(start, fields) for start, fields in self._records])

    def _warn_of_unnamed_columns(self) -> None:
        for rank in (rank for rank, heading in enumerate(self._header.headings) if not heading):
            filled = (start for start, fields in self._records if any(fields[rank : rank + 1]))
            if (start := next(filled, None)) is not None:
                self._findings.add(
                    Diagnostic(
                        codes.UNKNOWN_COLUMN,
                        f"column {rank + 1} has no name, so it is not read",
                        self._header.splitter.position(start, rank),
                        "name it in the header row, or delete it",
                    )
                )

    def _row(self, start: int, fields: list[str]) -> Node:
        width = len(fields)
        if width > len(self._header.headings) and self._is_shifted(start, fields):
            return BROKEN
        values: dict[str, Node] = {
            key: fields[rank] for key, rank in self._columns if rank < width and fields[rank]
        }
        row = _Row(values, self._header, start)
        for key in self._numeric:
            if isinstance(text := values.get(key), str):
                values[key] = self._numbers.get((key, text)) or self._number(text, key, row)
        self._read_lists(row)
        for key in self._header.broken:
            values[key] = BROKEN
        return row

    def _is_shifted(self, start: int, fields: list[str]) -> bool:
        """Blank fields at the end are harmless, unless a decimal comma may have made them."""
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
        try:
            plain = self._style.plain(text)
        except BadValueError as error:
            if not self._findings.skips(error.kind):
                self._findings.add(error.at(f"`{key}`", row.value_position(key)))
            return BROKEN
        quantity = parse_quantity(plain)
        if quantity and not quantity.unit:
            plain += self._header.columns[key].unit
        self._numbers[key, text] = plain
        return plain

    def _read_lists(self, row: _Row) -> None:
        values = row.values
        if isinstance(text := values.get("neighbours"), str):
            names = map(str.strip, _NAME_SEPARATOR.split(text.removeprefix("[").removesuffix("]")))
            listed: list[Node] = [name for name in names if name]
            values["neighbours"] = _RowItems(listed, row, ["neighbours"] * len(listed))
        if isinstance(text := values.get("position"), str):
            numbers = [self._number(part, "position", row) for part in _coordinates(text)]
            values["position"] = _RowItems(numbers, row, ["position"] * len(numbers))
        if values.keys() & AXES:
            axes = list(AXES if "z" in values else AXES[:2])
            values["position"] = _RowItems([values.pop(axis, "") for axis in axes], row, axes)


def _holds_number(key: str, rule: Rule) -> bool:
    part = rule.properties.get(key)
    if part is None:
        return key in AXES
    return part.definition in ("time", "size") or part.types in (["number"], ["integer"])


def _coordinates(text: str) -> list[str]:
    """A bare comma separates only if nothing else does, since it may be a decimal comma."""
    text = text.strip("[]() ")
    splits = (re.split(separator, text) for separator in _COORDINATE_SEPARATORS)
    return [part.strip() for part in next((parts for parts in splits if len(parts) > 1), [text])]
