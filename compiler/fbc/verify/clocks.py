"""Checks the tree of clocks, its beacon slots, and which radio has which channel."""

from collections.abc import Iterator
from dataclasses import replace

from fbc.model.codes import Code, usual_hint
from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Plant
from fbc.model.schedule import Schedule, ScheduledCell
from fbc.verify.grant_index import GrantIndex
from fbc.verify.omissions import left_out


def with_beacons_reserved(plant: Plant, schedule: Schedule) -> Plant:
    """The plant that the other checks go by. Beacon slots are the schedule's own choice."""
    if plant.rules.clock_hops is None:
        return plant
    frame, stated = plant.superframe, {cell.beacon_slot for cell in schedule.cells}
    reserved = (slot for slot in range(frame.slots) if slot in stated or slot in frame.reserved)
    return replace(plant, superframe=replace(frame, reserved=tuple(reserved)))


def check_clocks(plant: Plant, index: GrantIndex) -> Iterator[Diagnostic]:
    """Reports whatever keeps a device from its time. `plant` reserves only what the spec does."""
    listed = {table.name for table in index.schedule.cells}
    if plant.rules.clock_hops is None or any(cell.name not in listed for cell in plant.cells):
        return
    for number in range(len(plant.cells)):
        yield from _check_motes(index, number)
    faults = [*_check_parents(index), *_check_slots(plant, index)]
    yield from faults
    if not faults:
        yield from _check_tree(index, plant.rules.clock_hops)
        yield from _check_hearing(index)


def _check_motes(index: GrantIndex, number: int) -> Iterator[Diagnostic]:
    """Checks a cell's addresses, and that each channel with grants has one of its radios."""
    cell, table = index.plant.cells[number], index.tables[number]
    if table.macs != cell.macs and not left_out(table.origin, "mac"):
        fault = f"has the addresses {list(table.macs)}, but the spec has {list(cell.macs)}"
        yield _finding(codes.MOTE_MISMATCH, table, "mac", fault)
    used = sorted({table.grants[place].channel for place in index.on_air[number]})
    stated = sorted(channel for channel in table.mote_channels if channel is not None)
    agrees = stated == used and len(table.mote_channels) == len(cell.macs)
    if not agrees and not left_out(table.origin, "mote_channels"):
        fault = f"must give each of channels {used} to one of its {len(cell.macs)} addresses"
        yield _finding(codes.MOTE_MISMATCH, table, "mote_channels", fault)


def _check_parents(index: GrantIndex) -> Iterator[Diagnostic]:
    cells = index.plant.cells
    for cell, table in zip(cells, index.tables, strict=True):
        heard = [None, *(cells[other].name for other in cell.neighbours)]
        source = table.clock_from or "nobody"
        if cell.clock_from not in (None, table.clock_from):
            fault = f"takes its time from {source}, but the spec says {cell.clock_from}"
            yield _finding(codes.CLOCK_BROKEN, table, "clock_from", fault)
        elif table.clock_from not in heard:
            fault = f"takes its time from {source}, which is not its neighbour"
            yield _finding(codes.CLOCK_BROKEN, table, "clock_from", fault)


def _check_slots(plant: Plant, index: GrantIndex) -> Iterator[Diagnostic]:
    frame = plant.superframe
    for cell, table in zip(plant.cells, index.tables, strict=True):
        if table.beacon_slot is None:
            fault = "has no `beacon_slot`, so no device could join it"
        elif not 0 <= table.beacon_slot < frame.slots:
            fault = f"sends its beacon outside slots 0 to {frame.slots - 1}"
        elif table.beacon_slot in frame.reserved and table.beacon_slot != cell.beacon_slot:
            fault = f"sends its beacon in slot {table.beacon_slot}, which the spec reserves"
        else:
            continue
        yield _finding(codes.CLOCK_BROKEN, table, "beacon_slot", fault)


def _check_tree(index: GrantIndex, most_hops: int) -> Iterator[Diagnostic]:
    """Follows the time down from each coordinator, and sees who gets whose, and how late."""
    plant, tables = index.plant, index.tables
    children: dict[str | None, list[int]] = {}
    for number, table in enumerate(tables):
        children.setdefault(table.clock_from, []).append(number)
    roots: dict[int, int] = {}
    staffed = {station.cell for station in plant.stations}
    waiting = [(root, root, 0, False) for root in children.get(None, ())]
    for number, root, hops, reported in waiting:
        roots[number], table = root, tables[number]
        passes_on = number in staffed or len(plant.cells[number].macs) > 1
        too_far = hops + passes_on > most_hops
        waiting += [(child, root, hops + 1, too_far) for child in children.get(table.name, ())]
        if too_far and not reported:
            fault = f"has a device more than {most_hops} beacons from {tables[root].name}"
            yield _finding(codes.CLOCK_BROKEN, table, "clock_from", fault)
    if lost := [table for number, table in enumerate(tables) if number not in roots]:
        fault = "gets no coordinator's time: `clock_from` leads from it into a cycle"
        yield _finding(codes.CLOCK_BROKEN, lost[0], "clock_from", fault)
        return
    pairs = [(n, other) for n, cell in enumerate(plant.cells) for other in cell.neighbours]
    homes = {flow.name: flow.cell for flow in plant.flows}
    pairs += [(flow.cell, homes[name]) for flow in plant.flows for name in flow.after]
    apart = {frozenset((roots[one], roots[other])): (one, other) for one, other in pairs}
    for one, other in (pair for both, pair in apart.items() if len(both) > 1):
        fault = (
            f"must count slots with {tables[other].name}, but their time comes from two "
            f"coordinators: {tables[roots[one]].name} and {tables[roots[other]].name}"
        )
        yield _finding(codes.CLOCK_BROKEN, tables[one], "clock_from", fault)


def _check_hearing(index: GrantIndex) -> Iterator[Diagnostic]:
    """Checks that each beacon that a cell waits for is the only one in earshot."""
    for cell, table in zip(index.plant.cells, index.tables, strict=True):
        earshot = [table, *(index.tables[other] for other in cell.neighbours)]
        for wanted in (each for each in earshot if each.name in (table.name, table.clock_from)):
            slot = wanted.beacon_slot
            for other in (o for o in earshot if o is not wanted and o.beacon_slot == slot):
                yield Diagnostic(
                    codes.BEACON_COLLISION,
                    f"cell {table.name} needs the beacon of {wanted.name} in slot {slot}, "
                    f"where {other.name} sends one too",
                    other.origin.of("beacon_slot"),
                    usual_hint(codes.BEACON_COLLISION),
                    data={"cells": [wanted.name, other.name], "slot": slot},
                )


def _finding(code: Code, table: ScheduledCell, key: str, fault: str) -> Diagnostic:
    message, data = f"cell {table.name} {fault}", {"cells": [table.name]}
    return Diagnostic(code, message, table.origin.of(key), usual_hint(code), data=data)
