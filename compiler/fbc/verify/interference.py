"""Rules between neighbours: no shared pair, and without a common clock no shared channel."""

from collections.abc import Iterator

from fbc.model.codes import usual_hint
from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.verify.findings import grant_holder, grant_position
from fbc.verify.ledger import Ledger, first_on_each_channel


def check_interference(ledger: Ledger) -> Iterator[Diagnostic]:
    plant = ledger.plant
    columns = {channel: column for column, channel in enumerate(plant.superframe.channels)}
    airtime = [_airtime(ledger, cell, columns) for cell in range(len(plant.cells))]
    report = _collision if plant.synchronised else _shared_channel
    for cell, mine in enumerate(airtime):
        for neighbour in plant.cells[cell].neighbours:
            if neighbour < cell and mine & airtime[neighbour]:
                yield report(ledger, neighbour, cell)


def _airtime(ledger: Ledger, cell: int, columns: dict[int, int]) -> int:
    """One bit for each pair that a cell holds. Without a common clock, all slots are one."""
    stride = len(columns) if ledger.plant.synchronised else 0
    bits = bytearray((ledger.plant.superframe.slots * stride + len(columns)) // 8 + 1)
    grants = ledger.tables[cell].grants
    for place in ledger.on_air[cell]:
        bit = grants[place].slot * stride + columns[grants[place].channel]
        bits[bit >> 3] |= 1 << (bit & 7)
    return int.from_bytes(bits, "little")


def _collision(ledger: Ledger, first: int, second: int) -> Diagnostic:
    one, other = ledger.tables[first], ledger.tables[second]
    ones = {one.grants[place][:2]: place for place in ledger.on_air[first]}
    others = {other.grants[place][:2]: place for place in ledger.on_air[second]}
    shared = sorted(ones.keys() & others.keys())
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


def _shared_channel(ledger: Ledger, first: int, second: int) -> Diagnostic:
    one, other = ledger.tables[first], ledger.tables[second]
    ones = first_on_each_channel(one, ledger.on_air[first])
    others = first_on_each_channel(other, ledger.on_air[second])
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
