"""The best reward of a tiny plant, found from the rules alone and with none of fbc's logic."""

import functools
import itertools
import math
from fractions import Fraction


def delay_by_definition(burst, rate, slots, length):
    slots = sorted(slots)
    count = len(slots)

    def time(n):
        return slots[n % count] + n // count * length

    return math.ceil(
        max(
            time(i + k) + 1 - time(i) - (k - burst) / rate
            for i in range(count)
            for k in range(burst, burst + count)
        )
    )


def best_reward(plant):
    """None if the required traffic does not fit."""
    frame = plant.superframe
    slots = [slot for slot in range(frame.slots) if slot not in frame.reserved]
    pairs = list(itertools.product(slots, frame.channels))
    simple = not plant.stations and all(f.deadline is None for f in plant.flows)
    simple = simple and all(cell.radios is None for cell in plant.cells)
    list_options = _options_by_count if simple else _options_by_grant
    options = []
    for cell in range(len(plant.cells)):
        best = {}
        for used, reward in list_options(plant, cell, pairs):
            used = frozenset(pair if plant.synchronised else pair[1] for pair in used)
            best[used] = max(reward, best.get(used, 0))
        options.append(
            [(u, r) for u, r in best.items() if not any(v < u and s >= r for v, s in best.items())]
        )
    return _best_combination(plant, options)


def _best_combination(plant, options):
    @functools.cache
    def best_from(cell, forbidden):
        if cell == len(plant.cells):
            return 0
        later = range(cell + 1, len(plant.cells))
        totals = []
        for used, reward in options[cell]:
            if used.isdisjoint(forbidden[0]):
                ahead = tuple(
                    barred | used if other in plant.cells[cell].neighbours else barred
                    for other, barred in zip(later, forbidden[1:], strict=True)
                )
                if (rest := best_from(cell + 1, ahead)) is not None:
                    totals.append(reward + rest)
        return max(totals, default=None)

    return best_from(0, (frozenset(),) * len(plant.cells))


def _least(plant, flow):
    return math.ceil(flow.size * plant.superframe.slots / flow.period) + flow.spare


def _choices_of_flows(plant, cell):
    flows = [flow for flow in plant.flows if flow.cell == cell]
    ways = [[(flow,)] if flow.required else [(), (flow,)] for flow in flows]
    return [sum(choice, ()) for choice in itertools.product(*ways)]


def _options_by_count(plant, cell, pairs):
    for flows in _choices_of_flows(plant, cell):
        load = plant.cells[cell].load + sum(_least(plant, flow) for flow in flows)
        for used in itertools.combinations(pairs, load):
            yield used, sum(flow.reward or 0 for flow in flows)


def _options_by_grant(plant, cell, pairs):
    for flows in _choices_of_flows(plant, cell):
        queues = {}
        for index, station in enumerate(plant.stations):
            if plant.rules.upkeep and station.cell == cell:
                queues[index, "uplink", None] = []
        for flow in flows:
            alone = None if plant.rules.shared_queues else flow.name
            queues.setdefault((flow.station, flow.direction, alone), []).append(flow)
        for grants in _servings(plant, list(queues.items()), pairs):
            for own in _subsets([pair for pair in pairs if pair not in grants]):
                if _radios_allow(plant, cell, grants, own):
                    yield [*grants, *own], sum(flow.reward or 0 for flow in flows)


def _subsets(pairs):
    return (s for size in range(len(pairs) + 1) for s in itertools.combinations(pairs, size))


def _servings(plant, queues, pairs):
    """Every way to serve the queues, as a map from pair to station."""
    if not queues:
        yield {}
        return
    (station, _, _), flows = queues[0]
    deadlines = [flow.deadline for flow in flows if flow.deadline is not None]
    least = max(1, sum(_least(plant, flow) for flow in flows))
    for taken in _subsets(pairs) if deadlines else itertools.combinations(pairs, least):
        if len(taken) < least:
            continue
        if deadlines:
            burst, rate = (
                sum(f.size for f in flows),
                sum(f.size / Fraction(f.period) for f in flows),
            )
            slots = [slot for slot, _ in taken]
            if delay_by_definition(burst, rate, slots, plant.superframe.slots) > min(deadlines):
                continue
        for rest in _servings(plant, queues[1:], [pair for pair in pairs if pair not in taken]):
            yield dict.fromkeys(taken, station) | rest


def _radios_allow(plant, cell, grants, own):
    for index in set(grants.values()) - {None}:
        station = plant.stations[index]
        slots, channels = zip(*(p for p, holder in grants.items() if holder == index), strict=True)
        if len(set(slots)) < len(slots):
            return False
        if station.tuning == "fixed" and set(channels) != {station.channel or channels[0]}:
            return False
    with_stations, with_own = {c for _, c in grants}, {c for _, c in own}
    if plant.rules.upkeep and grants and with_own != with_stations:
        return False
    radios = plant.cells[cell].radios or math.inf
    return len(own) >= plant.cells[cell].load and len(with_stations | with_own) <= radios
