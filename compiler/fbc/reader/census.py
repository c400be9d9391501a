"""Counts a spec's entries before they are parsed, so that far too many are refused at once."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from fbc.model.diagnostics import InputError
from fbc.model.source import Position, Source
from fbc.reader.csv.skimming import skim_rows
from fbc.reader.schema.rules import SchemaRule
from fbc.reader.source import limits
from fbc.reader.source.files import FileLoader, beside, is_yaml
from fbc.reader.source.findings import Findings
from fbc.reader.source.tree import ListNode, Locator, MappingNode
from fbc.reader.yaml.expansion import too_long
from fbc.reader.yaml.skimming import neighbour_lists, skim_lists

_WORTH_SKIMMING = 2 * 10**6
"""Less text than this is parsed in a moment."""


def check_own_lists(source: Source, root: SchemaRule) -> None:
    """Raises `InputError` if the spec's own file lists too many entries, or neighbours."""
    if len(source.text) < _WORTH_SKIMMING:
        return
    allowed = {key: rule.keywords.get("maxItems", 0) for key, rule in root.properties.items()}
    for key, span, entries in skim_lists(source.text, max(allowed.values())):
        if key and entries > allowed[key]:
            raise too_long(f"`{key}`", allowed[key], Locator(source).position(*span))
    _check_neighbours(source)


def _check_neighbours(source: Source) -> None:
    names, most = 0, 2 * limits.NEIGHBOUR_PAIRS  # A pair may be listed on both its sides.
    for start, count in neighbour_lists(source.text) if source.text.count(",") > most // 2 else ():
        if (names := names + count) > most:
            message = f"`neighbours` makes more pairs than the limit of {limits.NEIGHBOUR_PAIRS:,}"
            position = Locator(source).position(start)
            raise InputError([limits.exceeded(message, position, "split the plant")])


def include_past_limit(items: ListNode, file: Path, rule: SchemaRule, room: int) -> Position | None:
    """Finds an include with which the list surely has more than `room` entries.

    Whatever else is wrong with the files is left for their reading to report.
    """
    includes = list(_includes(items, file))
    if sum(_size(path) for path, _ in includes) < _WORTH_SKIMMING:
        return None
    room -= len(items.values) - len(includes)
    files = FileLoader(Findings())
    for path, position in includes:
        with suppress(InputError):
            if path not in files.opened:
                room -= _least_entries(files.read(path, position), path, rule, room)
        if room < 0:
            return position
    return None


def _includes(items: ListNode, file: Path) -> Iterator[tuple[Path, Position | None]]:
    for node in items.values:
        if isinstance(node, MappingNode) and isinstance(named := node.values.get("include"), str):
            yield beside(file, named), node.value_position("include")


def _size(path: Path) -> int:
    try:
        return path.stat().st_size
    except (OSError, ValueError):
        return 0


def _least_entries(source: Source, path: Path, rule: SchemaRule, most: int) -> int:
    if not is_yaml(path):
        return skim_rows(source, rule, most)
    # An include is listed like an entry, and may add none.
    includes = source.text.count("include")
    listed = (found.entries - includes for found in skim_lists(source.text, most + includes))
    return max([0, *listed])
