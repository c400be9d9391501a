"""Settles a plant's clocks, so that the search sees nothing of them but reserved slots."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby

from fbc.clocks.beacons import beacon_slots, grants_by_slot, slots_needed
from fbc.clocks.rearranging import nudged_slots, other_slots
from fbc.clocks.tree import Forest, Parents
from fbc.model.plant import Plant
from fbc.model.schedule import Schedule, ScheduledCell


def needs_settling(plant: Plant) -> bool:
    """Whether the plant's cells are to send beacons, and have no slots for them yet."""
    return plant.rules.clock_hops is not None and plant.cells[0].beacon_slot is None


def clockings(plant: Plant, baseline: Schedule | None = None) -> Iterator[Plant]:
    """Yields the plant with each cell's `clock_from` and `beacon_slot`, and those slots reserved.

    The first keeps what it can of the baseline, and the next all but the beacons that timed flows
    need most. One that is settled afresh comes last. None reserves the same slots as the one
    before it. A plant that needs no settling is yielded as it is.
    """
    if not needs_settling(plant):
        yield plant
        return
    for _, alike in groupby(_choices(plant, baseline), key=lambda choice: set(choice[1])):
        yield _with_clocks(plant, *next(alike))


def other_clockings(plant: Plant) -> Iterator[Plant]:
    """Yields the plant with its beacons out of the way of its timed flows, if it has any."""
    parents = _parents(plant, {})
    slots = beacon_slots(plant, parents, {}) or []
    seen = [set(slots)]
    for other in other_slots(plant, slots):
        if set(other) not in seen:
            seen.append(set(other))
            yield _with_clocks(plant, parents, other)


def beacon_count(plant: Plant) -> int:
    """How many slots the beacons take without a baseline. At least one more must be free."""
    return slots_needed(plant, _parents(plant, {})) if needs_settling(plant) else 0


def _parents(plant: Plant, running: Mapping[str, ScheduledCell]) -> Parents:
    forest = Forest(plant, running)
    trees = map(forest.tree, forest.pieces())
    return {cell: parent for tree in trees for cell, parent in tree.parents.items()}


def _choices(plant: Plant, baseline: Schedule | None) -> Iterator[tuple[Parents, list[int]]]:
    if baseline is not None:
        running = {cell.name: cell for cell in baseline.cells}
        parents = _parents(plant, running)
        if baseline.superframe.slots != plant.superframe.slots:
            running = {}
        if slots := beacon_slots(plant, parents, running):
            yield parents, slots
            yield parents, nudged_slots(plant, slots, grants_by_slot(running))
    parents = _parents(plant, {})
    if slots := beacon_slots(plant, parents, {}):
        yield parents, slots


def _with_clocks(plant: Plant, parents: Parents, slots: list[int]) -> Plant:
    names = {number: cell.name for number, cell in enumerate(plant.cells)} | {None: None}
    cells = (
        replace(cell, clock_from=names[parents[number]], beacon_slot=slots[number])
        for number, cell in enumerate(plant.cells)
    )
    frame = plant.superframe
    reserved = tuple(sorted({*frame.reserved, *slots}))
    return replace(plant, cells=tuple(cells), superframe=replace(frame, reserved=reserved))
