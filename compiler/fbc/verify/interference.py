"""Checks neighbours: no shared pair, and without a common clock no shared channel.

Neighbours may both list a pair for one moving station, which is in only one of them at a time.
"""

from collections.abc import Iterator

from fbc.model.codes import usual_hint
from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.verify.findings import grant_holder, grant_position
from fbc.verify.grant_index import GrantIndex, first_on_each_channel


def check_interference(index: GrantIndex) -> Iterator[Diagnostic]:
    """Reports each pair of neighbours that can be on the air together."""
    plant = index.plant
    columns = {channel: column for column, channel in enumerate(plant.superframe.channels)}
    occupancy = [_occupancy(index, cell, columns) for cell in range(len(plant.cells))]
    moving = _moving_grants(index)
    for cell, mine in enumerate(occupancy):
        for neighbour in plant.cells[cell].neighbours:
            if neighbour >= cell or not (shared := mine & occupancy[neighbour]):
                continue
            if not plant.synchronised:
                yield _shared_channel(index, neighbour, cell)
                continue
            harmless = {grant[:2] for grant in moving[cell] & moving[neighbour]}
            if shared.bit_count() > len(harmless):
                yield _collision(index, neighbour, cell, harmless)


def _moving_grants(index: GrantIndex) -> list[set[tuple[int, int, int]]]:
    """For each cell, the slot, channel and station of each grant that moves."""
    return [
        {
            (table.grants[place].slot, table.grants[place].channel, station)
            for station, places in vehicles.items()
            for place in places
        }
        for table, vehicles in zip(index.tables, index.vehicles, strict=True)
    ]


def _occupancy(index: GrantIndex, cell: int, columns: dict[int, int]) -> int:
    """One bit for each pair that a cell holds. Without a common clock, all slots are one."""
    stride = len(columns) if index.plant.synchronised else 0
    bits = bytearray((index.plant.superframe.slots * stride + len(columns)) // 8 + 1)
    grants = index.tables[cell].grants
    for place in index.on_air[cell]:
        bit = grants[place].slot * stride + columns[grants[place].channel]
        bits[bit >> 3] |= 1 << (bit & 7)
    return int.from_bytes(bits, "little")


def _collision(
    index: GrantIndex, first: int, second: int, harmless: set[tuple[int, int]]
) -> Diagnostic:
    one, other = index.tables[first], index.tables[second]
    ones = {one.grants[place][:2]: place for place in index.on_air[first]}
    others = {other.grants[place][:2]: place for place in index.on_air[second]}
    shared = sorted((ones.keys() & others.keys()) - harmless)
    slot, channel = pair = shared[0]
    more = f", and {len(shared) - 1:,} more" if len(shared) > 1 else ""
    return Diagnostic(
        codes.COLLISION,
        f"neighbours {one.name} and {other.name} both hold slot {slot} on channel {channel}{more}",
        grant_position(other, others[pair]),
        hint=usual_hint(codes.COLLISION),
        related=other_party(
            f"{one.name} holds it for {grant_holder(one, ones[pair])}",
            grant_position(one, ones[pair]),
        ),
        data={"cells": [one.name, other.name], "pairs": [list(pair) for pair in shared]},
    )


def _shared_channel(index: GrantIndex, first: int, second: int) -> Diagnostic:
    one, other = index.tables[first], index.tables[second]
    ones = first_on_each_channel(one, index.on_air[first])
    others = first_on_each_channel(other, index.on_air[second])
    shared = sorted(ones.keys() & others.keys())
    return Diagnostic(
        codes.CHANNEL_SHARED,
        f"neighbours {one.name} and {other.name} have no common clock, "
        f"yet both use channel {shared[0]}",
        grant_position(other, others[shared[0]]),
        hint=usual_hint(codes.CHANNEL_SHARED),
        related=other_party(f"{one.name} uses it here", grant_position(one, ones[shared[0]])),
        data={"cells": [one.name, other.name], "channels": shared},
    )
