"""Settles a plant's clocks, so that the search sees nothing of them but reserved slots."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from fbc.clocks.beacons import beacon_slots, slots_needed
from fbc.clocks.rearranging import other_slots
from fbc.clocks.tree import Forest, Parents
from fbc.model.plant import Plant
from fbc.model.schedule import Schedule, ScheduledCell


def needs_settling(plant: Plant) -> bool:
    """Whether the plant's cells are to send beacons, and have no slots for them yet."""
    return plant.rules.clock_hops is not None and plant.cells[0].beacon_slot is None


def clockings(plant: Plant, baseline: Schedule | None = None) -> Iterator[Plant]:
    """Yields the plant with each cell's `clock_from` and `beacon_slot`, and those slots reserved.

    The first keeps what it can of the baseline. One that is settled afresh follows, if it reserves
    other slots. A plant that needs no settling is yielded as it is.
    """
    if not needs_settling(plant):
        yield plant
        return
    kept = None
    if baseline is not None:
        running = {cell.name: cell for cell in baseline.cells}
        same_length = baseline.superframe.slots == plant.superframe.slots
        if kept := _settled(plant, _parents(plant, running), running if same_length else {}):
            yield kept
    fresh = _settled(plant, _parents(plant, {}), {})
    if fresh and not (kept and kept.superframe == fresh.superframe):
        yield fresh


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


def _settled(plant: Plant, parents: Parents, running: Mapping[str, ScheduledCell]) -> Plant | None:
    slots = beacon_slots(plant, parents, running)
    return _with_clocks(plant, parents, slots) if slots else None


def _with_clocks(plant: Plant, parents: Parents, slots: list[int]) -> Plant:
    names = {number: cell.name for number, cell in enumerate(plant.cells)} | {None: None}
    cells = (
        replace(cell, clock_from=names[parents[number]], beacon_slot=slots[number])
        for number, cell in enumerate(plant.cells)
    )
    frame = plant.superframe
    reserved = tuple(sorted({*frame.reserved, *slots}))
    return replace(plant, cells=tuple(cells), superframe=replace(frame, reserved=reserved))
