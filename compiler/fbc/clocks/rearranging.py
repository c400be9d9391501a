"""Other slots for the beacons, for timed flows that need the ones that they have."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from fbc.model.loops import loops_of
from fbc.model.plant import Plant


def other_slots(plant: Plant, slots: Sequence[int]) -> Iterator[list[int]]:
    """Yields each cell's slot anew: all shifted alike, and then in the quietest slots of all.

    Where no slot is quieter, the latter lie side by side, and leave a long loop the longest run.
    """
    if not any(flow.timed for flow in plant.flows):
        return
    frame, demand, used = plant.superframe, _demand(plant), sorted(set(slots))
    free = set(range(frame.slots)).difference(frame.reserved)
    shifts = ([(slot + shift) % frame.slots for slot in used] for shift in range(frame.slots))
    shifted = min(filter(free.issuperset, shifts), key=lambda some: sum(demand[n] for n in some))
    quietest = sorted(free, key=lambda slot: (demand[slot], slot))[: len(used)]
    for places in (shifted, quietest):
        yield [places[used.index(slot)] for slot in slots]


def nudged_slots(plant: Plant, slots: Sequence[int], grants: Counter[int]) -> list[int]:
    """Moves only the beacons that are most in the way, to where they displace fewest `grants`."""
    demand, frame = _demand(plant), plant.superframe
    worst = max(demand[slot] for slot in slots)
    free = set(range(frame.slots)).difference(frame.reserved, slots)
    quieter = sorted((demand[slot], grants[slot], slot) for slot in free if demand[slot] < worst)
    leaving = sorted({slot for slot in slots if demand[slot] == worst})
    moves = {old: new for old, (_, _, new) in zip(leaving, quieter, strict=False)}
    return [moves.get(slot, slot) for slot in slots]


def _demand(plant: Plant) -> list[Fraction]:
    """For each slot, the tries that fall on it if each stated release's are spread to their due."""
    length = plant.superframe.slots
    demand = [Fraction(0)] * length
    for loop in loops_of(plant.flows):
        release = loop[0].release_asked
        if not isinstance(release, int):
            continue
        for flow in loop:
            cycle = flow.cycle(length)
            window = min(flow.deadline or cycle, cycle)
            for start in range(release, release + length, cycle):
                for slot in range(start, start + window):
                    demand[slot % length] += Fraction(flow.tries, window)
    return demand
