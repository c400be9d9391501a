"""Gives each cell a slot for its beacon, in which those who wait for it hear no other."""

import heapq
from collections import Counter
from collections.abc import Mapping
from itertools import count

from fbc.clocks.tree import Parents
from fbc.model.plant import Plant
from fbc.model.schedule import ScheduledCell


def beacon_slots(
    plant: Plant, parents: Parents, running: Mapping[str, ScheduledCell]
) -> list[int] | None:
    """Each cell's slot, as in the `running` tables where it can be. None if no slot stays free."""
    frame, rivals = plant.superframe, _rivals(plant, parents)
    free = set(range(frame.slots)).difference(frame.reserved)
    kept: dict[int, int] = {}
    for number, cell in enumerate(plant.cells):
        slot = running[cell.name].beacon_slot if cell.name in running else None
        if slot in free and all(kept.get(rival) != slot for rival in rivals[number]):
            kept[number] = slot
    slots = sorted(set(kept.values()))
    colours = _coloured(rivals, {cell: slots.index(slot) for cell, slot in kept.items()})
    if (needed := max(colours) + 1) >= len(free):
        return None
    if running:
        # Every grant in a slot that becomes reserved has to move.
        grants = grants_by_slot(running)
        slots += sorted(free.difference(slots), key=lambda slot: (grants[slot], slot))
    else:
        slots = _spread(plant, free, needed)
    return [slots[colour] for colour in colours]


def grants_by_slot(running: Mapping[str, ScheduledCell]) -> Counter[int]:
    """Counts the running grants in each slot."""
    return Counter(grant.slot for cell in running.values() for grant in cell.grants)


def slots_needed(plant: Plant, parents: Parents) -> int:
    """How many slots `beacon_slots` takes where nothing is running."""
    return max(_coloured(_rivals(plant, parents), {})) + 1


def _rivals(plant: Plant, parents: Parents) -> list[set[int]]:
    """For each cell, those that must send their beacons in other slots.

    A cell's stations and other radios wait for its own beacon, and its first radio for its
    parent's. All of them hear every neighbour.
    """
    rivals = [set(cell.neighbours) for cell in plant.cells]
    for cell, parent in parents.items():
        for other in plant.cells[cell].neighbours:
            if parent is not None and other != parent:
                rivals[parent].add(other)
                rivals[other].add(parent)
    return rivals


def _coloured(rivals: list[set[int]], given: Mapping[int, int]) -> list[int]:
    """Completes a colouring by DSATUR: next is the cell whose rivals have the most colours."""
    colours = dict(given)
    barred = [{colours[rival] for rival in some if rival in colours} for some in rivals]

    def urgency(cell: int) -> tuple[int, int, int]:
        return -len(barred[cell]), -len(rivals[cell]), cell

    waiting = sorted(map(urgency, range(len(rivals))))
    while waiting:
        if (cell := heapq.heappop(waiting)[-1]) in colours:
            continue
        colours[cell] = colour = next(n for n in count() if n not in barred[cell])
        for rival in rivals[cell]:
            if rival not in colours and colour not in barred[rival]:
                barred[rival].add(colour)
                heapq.heappush(waiting, urgency(rival))
    return [colours[cell] for cell in range(len(rivals))]


def _spread(plant: Plant, free: set[int], needed: int) -> list[int]:
    """Picks slots far apart, since a run of them would lengthen every delay.

    They also take as few places as they can within the shortest timed period, as a flow without
    jitter needs one place that is free in every period.
    """
    length = plant.superframe.slots
    cycles = {flow.cycle(length) for flow in plant.flows if flow.timed}
    step = min(cycles - {0, length}, default=1)
    last_place = sorted(slot % step for slot in free)[needed - 1]
    pool = sorted(slot for slot in free if slot % step <= last_place)
    return [pool[turn * len(pool) // needed] for turn in range(needed)]
