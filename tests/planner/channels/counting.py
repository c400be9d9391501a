"""The channel program's problem, by brute force: how many grants each cell has on each channel.

A queue counts as the fewest grants that would serve it in an empty superframe.
"""

import itertools
import math
from collections import Counter

from tests import brute_force


def best_reward(plant, cells, constraints, radios_suffice):
    """None if the cells cannot be packed within each channel's (members, capacity) constraints."""
    options = [_undominated(plant, packings(plant, cell)) for cell in cells]
    totals = [
        sum(reward for _, reward in choice)
        for choice in itertools.product(*options)
        if fits(plant, {n: one[0] for n, one in zip(cells, choice, strict=True)}, constraints)
        and radios_suffice({n: channels_of(one[0]) for n, one in zip(cells, choice, strict=True)})
    ]
    return max(totals, default=None)


def channels_of(counts):
    return [channel for channel, count in enumerate(counts) if count]


def fits(plant, counts, constraints):
    """Whether the cells' counts obey each channel's constraints on colours."""
    return all(
        sum(_colours(plant, counts[cell])[channel] for cell in members) <= capacity
        for channel, its_constraints in enumerate(constraints)
        for members, capacity in its_constraints
    )


def packings(plant, cell):
    """Every (flows, channel of each fixed station that sends, counts) that the cell allows."""
    frame = plant.superframe
    channels = range(len(frame.channels))
    every_counts = list(itertools.product(range(frame.usable_slots + 1), repeat=len(channels)))
    for flows in brute_force.choices_of_flows(plant, cell):
        if (loads := sender_loads(plant, cell, flows)) is None:
            continue
        fixed = [n for n in loads if n is not None and plant.stations[n].tuning == "fixed"]
        for seats in itertools.product(channels, repeat=len(fixed)):
            tuning = dict(zip(fixed, seats, strict=True))
            for counts in every_counts:
                if _holds(plant, cell, loads, tuning, counts):
                    yield flows, tuning, counts


def is_packing(plant, cell, flows, tuning, counts):
    """Whether this is one of `packings`."""
    if flows not in brute_force.choices_of_flows(plant, cell):
        return False
    if (loads := sender_loads(plant, cell, flows)) is None:
        return False
    fixed = {n for n in loads if n is not None and plant.stations[n].tuning == "fixed"}
    return tuning.keys() == fixed and _holds(plant, cell, loads, tuning, counts)


def sender_loads(plant, cell, flows):
    """The grants of each station, and of None for no station. None if one radio cannot cope."""
    frame, loads = plant.superframe, Counter()
    for (station, _, _), some in brute_force.queues_of(plant, cell, flows).items():
        channels = frame.channels[: plant.cells[cell].radios if station is None else 1]
        pairs = [pair for pair in brute_force.usable_pairs(plant) if pair[1] in channels]
        if (fewest := next(brute_force.servings(plant, some, pairs), None)) is None:
            return None
        loads[station] += len(fewest)
    busiest = max((load for station, load in loads.items() if station is not None), default=0)
    return loads if busiest <= frame.usable_slots else None


def _holds(plant, cell, loads, tuning, counts):
    frame, rules = plant.superframe, plant.rules
    if sum(counts) < loads.total() + plant.cells[cell].load:
        return False
    for channel, count in enumerate(counts):
        seated = [station for station, tuned in tuning.items() if tuned == channel]
        own = rules.upkeep and bool(seated)
        if (
            not sum(loads[station] for station in seated) + own <= count <= frame.usable_slots
            or any(plant.stations[n].channel not in (None, frame.channels[channel]) for n in seated)
            or len(seated) > (rules.stations_per_radio or math.inf)
            or (rules.upkeep and tuning and count and not seated)
        ):
            return False
    return sum(map(bool, counts)) <= (plant.cells[cell].radios or math.inf)


def _colours(plant, counts):
    return counts if plant.synchronised else tuple(min(1, count) for count in counts)


def _undominated(plant, some_packings):
    """The (colours, reward) of those packings that no other matches with fewer colours."""
    best = {}
    for flows, _, counts in some_packings:
        colours = _colours(plant, counts)
        best[colours] = max(best.get(colours, 0), sum(flow.reward or 0 for flow in flows))
    return [
        (colours, reward)
        for colours, reward in best.items()
        if not any(
            other != colours and earns >= reward and all(map(int.__le__, other, colours))
            for other, earns in best.items()
        )
    ]
