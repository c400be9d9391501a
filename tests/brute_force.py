"""The best reward of a tiny plant, found from the rules alone and with none of fbc's logic."""

import functools
import itertools
import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction

from fbc.model.plant import Cell

OWN = (None, None, None)
"""In place of a queue, for the grants of the cell itself."""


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


def usable_pairs(plant):
    """Every (slot, channel) that can be granted."""
    frame = plant.superframe
    slots = [slot for slot in range(frame.slots) if slot not in frame.reserved]
    return list(itertools.product(slots, frame.channels))


def best_reward(plant):
    """None if the required traffic does not fit."""
    plant, serving = with_vehicles_apart(plant)
    pairs = usable_pairs(plant)
    simple = not plant.stations and all(f.deadline is None for f in plant.flows)
    simple = simple and all(cell.radios is None for cell in plant.cells)
    list_options = _options_by_count if simple else _options_by_grant
    options = []
    for cell in range(len(plant.cells)):
        best = {}
        for used, reward in list_options(plant, cell, pairs):
            used = _colours(plant, used)
            best[used] = max(reward, best.get(used, 0))
        options.append(
            [(u, r) for u, r in best.items() if not any(v < u and s >= r for v, s in best.items())]
        )
    return _best_combination(plant, options, serving)


def with_vehicles_apart(plant, key=lambda index, station: index):
    """The plant with a cell for each vehicle, and for each base station the cells that it serves.

    Two of its cells are neighbours if their senders could be in one place, or in neighbouring ones.
    Vehicles with the same `key` share a cell.
    """
    places = {("cell", n): (n,) for n in range(len(plant.cells))}
    homes = [
        ("route", key(n, s)) if s.cells else ("cell", s.cell) for n, s in enumerate(plant.stations)
    ]
    places |= {home: s.cells for home, s in zip(homes, plant.stations, strict=True) if s.cells}
    names = sorted(places, key=lambda name: places[name][0])

    def meet(one, other):
        both = itertools.product(places[one], places[other])
        return one != other and any(a == b or b in plant.cells[a].neighbours for a, b in both)

    cells = [
        replace(
            plant.cells[name[1]] if name[0] == "cell" else Cell("", "", ()),
            neighbours=tuple(n for n, other in enumerate(names) if meet(name, other)),
        )
        for name in names
    ]

    def moved(entry, station):
        home = ("cell", entry.cell) if station is None else homes[station]
        return replace(entry, cell=names.index(home), cells=())

    stations = tuple(moved(station, n) for n, station in enumerate(plant.stations))
    flows = tuple(moved(flow, flow.station) for flow in plant.flows)
    serving = {
        names.index(("cell", cell)): [n for n, name in enumerate(names) if cell in places[name]]
        for cell in range(len(plant.cells))
    }
    return replace(plant, cells=tuple(cells), stations=stations, flows=flows), serving


def radios_suffice(plant, serving, channels):
    """Whether each base station has a radio for every one of its served cells' channels."""
    return all(
        len(set().union(*(channels.get(cell, ()) for cell in cells)))
        <= (plant.cells[host].radios or math.inf)
        for host, cells in serving.items()
    )


def is_schedule(plant, flows, tables):
    """Whether the tables carry these flows within every rule.

    A cell's table maps each of its queues, as `queues_of` names them, and `OWN` to its pairs.
    """
    held = [[pair for pairs in table.values() for pair in pairs] for table in tables]
    for cell, table in enumerate(tables):
        carried = tuple(flow for flow in flows if flow.cell == cell)
        queues = queues_of(plant, cell, carried)
        grants = {pair: queue[0] for queue in queues for pair in table.get(queue, ())}
        around = [pair for other in plant.cells[cell].neighbours for pair in held[other]]
        if not (
            carried in choices_of_flows(plant, cell)
            and table.keys() - {OWN} == queues.keys()
            and len(set(held[cell]).intersection(usable_pairs(plant))) == len(held[cell])
            and all(_serves(plant, some, table[queue]) for queue, some in queues.items())
            and _radios_allow(plant, cell, grants, table.get(OWN, ()))
            and _colours(plant, held[cell]).isdisjoint(_colours(plant, around))
        ):
            return False
    return True


def _colours(plant, pairs):
    return frozenset(pair if plant.synchronised else pair[1] for pair in pairs)


def _best_combination(plant, options, serving):
    shared = {n: cells for n, cells in serving.items() if cells[1:] and plant.cells[n].radios}

    @functools.cache
    def best_from(cell, forbidden, tuned):
        if not radios_suffice(plant, shared, dict(enumerate(tuned))):
            return None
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
                now = (*tuned, frozenset(channel for _, channel in used)) if shared else ()
                if (rest := best_from(cell + 1, ahead, now)) is not None:
                    totals.append(reward + rest)
        return max(totals, default=None)

    return best_from(0, (frozenset(),) * len(plant.cells), ())


def _least(plant, flow):
    return math.ceil(flow.size * plant.superframe.slots / flow.period) + flow.spare


def choices_of_flows(plant, cell):
    """The cell's required flows, with each subset of its optional ones."""
    flows = [flow for flow in plant.flows if flow.cell == cell]
    ways = [[(flow,)] if flow.required else [(), (flow,)] for flow in flows]
    return [sum(choice, ()) for choice in itertools.product(*ways)]


def _options_by_count(plant, cell, pairs):
    for flows in choices_of_flows(plant, cell):
        load = plant.cells[cell].load + sum(_least(plant, flow) for flow in flows)
        for used in itertools.combinations(pairs, load):
            yield used, sum(flow.reward or 0 for flow in flows)


def queues_of(plant, cell, flows):
    """The flows in each (station, direction, name of an unshared flow) that needs grants."""
    queues = {}
    for flow in flows:
        shared = plant.rules.shared_queues and flow.station is not None
        queue = flow.station, flow.direction, None if shared else flow.name
        queues.setdefault(queue, []).append(flow)
    sending = {queue[:2] for queue in queues}
    for index, station in enumerate(plant.stations):
        if plant.rules.upkeep and station.cell == cell and (index, "uplink") not in sending:
            queues[index, "uplink", None] = []
    return queues


def _options_by_grant(plant, cell, pairs):
    for flows in choices_of_flows(plant, cell):
        queues = [
            (station, list(servings(plant, some, pairs)))
            for (station, _, _), some in queues_of(plant, cell, flows).items()
        ]
        reward = sum(flow.reward or 0 for flow in flows)
        for grants in _side_by_side(queues, {}):
            for own in _subsets([pair for pair in pairs if pair not in grants]):
                if _radios_allow(plant, cell, grants, own):
                    yield [*grants, *own], reward


def _subsets(pairs):
    return (s for size in range(len(pairs) + 1) for s in itertools.combinations(pairs, size))


def servings(plant, flows, pairs):
    """The subsets of the pairs that serve a queue of these flows with no grant to spare."""
    found = []
    for taken in _subsets(pairs):
        if not any(fewer.issubset(taken) for fewer in found) and _serves(plant, flows, taken):
            found.append(set(taken))
            yield taken


def _serves(plant, flows, pairs):
    if len(pairs) < max(1, sum(_least(plant, flow) for flow in flows)):
        return False
    if not (deadlines := [flow.deadline for flow in flows if flow.deadline is not None]):
        return True
    burst, rate = sum(f.size for f in flows), sum(f.size / Fraction(f.period) for f in flows)
    slots = [slot for slot, _ in pairs]
    return delay_by_definition(burst, rate, slots, plant.superframe.slots) <= min(deadlines)


def _side_by_side(queues, grants):
    """Every way to add a serving of each queue to the grants, a map from pair to station."""
    if not queues:
        yield grants
        return
    station, its_servings = queues[0]
    for taken in its_servings:
        if grants.keys().isdisjoint(taken):
            yield from _side_by_side(queues[1:], grants | dict.fromkeys(taken, station))


def _radios_allow(plant, cell, grants, own):
    seated = Counter()
    for index in set(grants.values()) - {None}:
        station = plant.stations[index]
        slots, channels = zip(*(p for p, holder in grants.items() if holder == index), strict=True)
        if len(set(slots)) < len(slots):
            return False
        if station.tuning == "fixed" and set(channels) != {station.channel or channels[0]}:
            return False
        seated.update(set(channels))
    used, with_own = {c for _, c in (*grants, *own)}, {c for _, c in own}
    if plant.rules.upkeep and seated and with_own != seated.keys():
        return False
    if max(seated.values(), default=0) > (plant.rules.stations_per_radio or math.inf):
        return False
    radios = plant.cells[cell].radios or math.inf
    return len(own) >= plant.cells[cell].load and len(used) <= radios
