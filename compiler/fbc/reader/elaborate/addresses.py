"""Reads a cell's addresses, and checks that no two radios or stations have the same."""

from collections.abc import Iterator, Sequence

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Station
from fbc.model.source import Position
from fbc.reader.schema.records import Record, ValueList
from fbc.reader.source.findings import quoted


def cell_macs(cell: Record) -> dict[str, Position | None]:
    """Returns the addresses of a cell's radios, with their positions."""
    return dict(_listed(cell))


def radio_limit(cell: Record) -> int | None:
    """Returns the most channels that a cell can use: its `radios`, and one for each address."""
    return min(filter(None, (cell.values.get("radios"), len(cell_macs(cell)))), default=None)


def repeated_macs(cells: Sequence[Record], stations: Sequence[Station]) -> Iterator[Diagnostic]:
    """Reports each address that an earlier radio or station has."""
    uses = [
        *(("cell", c.values.get("name", "?"), *each) for c in cells for each in _listed(c)),
        *(("station", s.name, s.mac, s.origin.of("mac")) for s in stations if s.mac),
    ]
    firsts: dict[str, int] = {}
    for rank, (noun, name, mac, position) in enumerate(uses):
        first_noun, first_name, _, first_position = uses[first := firsts.setdefault(mac, rank)]
        twins = (noun, name) == (first_noun, first_name)
        if first == rank or (twins and noun == "station"):  # Their one name has been reported.
            continue
        if twins:
            owners = f"two radios of cell {quoted(name)}"
        elif noun == first_noun:
            owners = f"{noun}s {quoted(first_name)} and {quoted(name)}"
        else:
            owners = f"{first_noun} {quoted(first_name)} and {noun} {quoted(name)}"
        yield Diagnostic(
            codes.DUPLICATE_VALUE,
            f"{owners} both have the address {mac}",
            position,
            "give each station its own" if first_noun == "station" else "give each device its own",
            other_party("first used here", first_position),
        )


def _listed(cell: Record) -> list[tuple[str, Position | None]]:
    stated = cell.values.get("mac")
    if isinstance(stated, ValueList):
        return [(mac, stated.node.value_position(rank)) for rank, mac in stated.accepted()]
    return [(stated, cell.position("mac"))] if stated else []
