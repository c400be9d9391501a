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
    if any(flow.timed for flow in plant.flows):
        return _best_with_loops(plant, pairs, serving)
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
    slots = {f.name: [slot for slot, _ in tables[f.cell][q]] for f, q in _timed(plant, flows)}
    return all(_runs(plant, loop, slots) for loop in _loops(flows))


def _timed(plant, flows):
    return [(f, _queue_of(plant, f)) for f in flows if f.timed]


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
    return math.ceil(flow.tries * plant.superframe.slots / flow.period) + flow.spare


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


def _queue_of(plant, flow):
    shared = plant.rules.shared_queues and flow.station is not None
    return flow.station, flow.direction, None if shared else flow.name


def queues_of(plant, cell, flows):
    """The flows in each (station, direction, name of an unshared flow) that needs grants."""
    queues = {}
    for flow in flows:
        queues.setdefault(_queue_of(plant, flow), []).append(flow)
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
    if flows and flows[0].timed:
        # Whole loops are judged elsewhere.
        period = min(int(flows[0].period), plant.superframe.slots)
        return len(pairs) * period == flows[0].tries * plant.superframe.slots
    if len(pairs) < max(1, sum(_least(plant, flow) for flow in flows)):
        return False
    if not (deadlines := [flow.deadline for flow in flows if flow.deadline is not None]):
        return True
    burst, rate = sum(f.tries for f in flows), sum(f.tries / Fraction(f.period) for f in flows)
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


def _stations_allow(plant, grants):
    for index in set(grants.values()) - {None}:
        station = plant.stations[index]
        slots, channels = zip(*(p for p, holder in grants.items() if holder == index), strict=True)
        if len(set(slots)) < len(slots):
            return False
        if station.tuning == "fixed" and set(channels) != {station.channel or channels[0]}:
            return False
    return True


def _radios_allow(plant, cell, grants, own):
    if not _stations_allow(plant, grants):
        return False
    seated = Counter(
        c for c, holder in {(c, s) for (_, c), s in grants.items()} if holder is not None
    )
    used, with_own = {c for _, c in (*grants, *own)}, {c for _, c in own}
    if plant.rules.upkeep and seated and with_own != seated.keys():
        return False
    if max(seated.values(), default=0) > (plant.rules.stations_per_radio or math.inf):
        return False
    radios = plant.cells[cell].radios or math.inf
    return len(own) >= plant.cells[cell].load and len(used) <= radios


def _loops(flows):
    """The timed flows that `after` joins. Each must be listed after those that it waits for."""
    loops = []
    for flow in (flow for flow in flows if flow.timed):
        joined = [loop for loop in loops if any(one.name in flow.after for one in loop)]
        loops = [loop for loop in loops if loop not in joined]
        loops.append([*itertools.chain(*joined), flow])
    return loops


def _runs(plant, loop, slots):
    """Whether at some release the loop's messages, stepped slot by slot, all arrive in time."""
    length = plant.superframe.slots
    period, asked = min(int(loop[0].period), length), loop[0].release_asked

    def in_time(release):
        arrivals = {}
        for flow in loop:
            delays = []
            for start in range(release, release + length, period):
                now = max((arrivals[name, start] for name in flow.after), default=start)
                now, left = now + flow.processing, flow.tries
                while left > 0 and now <= start + period:
                    now, left = now + 1, left - slots[flow.name].count(now % length)
                arrivals[flow.name, start] = now
                delays.append(now - start)
            if max(delays) > min(period, period if flow.deadline is None else flow.deadline):
                return False
            if flow.jitter_limit is not None and max(delays) - min(delays) > flow.jitter_limit:
                return False
        return True

    return any(map(in_time, range(period) if asked == "auto" else [asked]))


def _ways_to_run(plant, loop, pairs):
    """Every way to give each flow as many pairs as its messages take, by which the loop runs."""
    length, usable = plant.superframe.slots, sorted({slot for slot, _ in pairs})
    timings = [{}]
    for done, flow in enumerate(loop, 1):
        count = flow.tries * length // min(int(flow.period), length)
        more = list(itertools.combinations_with_replacement(usable, count))
        longer = (slots | {flow.name: some} for slots in timings for some in more)
        timings = [slots for slots in longer if _runs(plant, loop[:done], slots)]

    def on_channels(slots):
        choices = itertools.product(plant.superframe.channels, repeat=len(slots))
        sets = {frozenset(zip(slots, channels, strict=True)) for channels in choices}
        return sorted(sorted(some) for some in sets if len(some) == len(slots))

    return [
        list(zip(((f.cell, f.station) for f in loop), taken, strict=True))
        for slots in timings
        for taken in itertools.product(*(on_channels(slots[f.name]) for f in loop))
    ]


def _best_with_loops(plant, pairs, serving):
    """Tries the richest choice of flows first, and each queue's and loop's ways side by side."""
    ways_to_run = functools.cache(lambda loop: _ways_to_run(plant, loop, pairs))
    ways_to_serve = functools.cache(lambda flows: list(servings(plant, flows, pairs)))
    cells = range(len(plant.cells))
    optional = [flow for flow in plant.flows if not flow.required]
    for chosen in sorted(_subsets(optional), key=lambda some: -sum(f.reward for f in some)):
        flows = [replace(f, notes=None) for f in plant.flows if f.required or f in chosen]
        units = [ways_to_run(tuple(loop)) for loop in _loops(flows)]
        for cell in cells:
            queues = queues_of(plant, cell, [flow for flow in flows if flow.cell == cell])
            units += [
                [[((cell, queue[0]), taken)] for taken in ways_to_serve(tuple(some))]
                for queue, some in queues.items()
                if not (some and some[0].timed)
            ]
        if _all_fit(plant, serving, units, [{} for _ in cells], pairs):
            return sum(flow.reward for flow in chosen)
    return None


def _all_fit(plant, serving, units, tables, pairs):
    """Whether each unit has a way that can be added to the tables, which map pairs to stations."""
    units = [[way for way in unit if _added(plant, tables, way)] for unit in units]
    if not units:
        return _own_grants_fit(plant, serving, tables, pairs)
    first, *rest = sorted(units, key=len)
    return any(_all_fit(plant, serving, rest, _added(plant, tables, way), pairs) for way in first)


def _added(plant, tables, way):
    tables = list(tables)
    for (cell, station), taken in way:
        around = [pair for other in plant.cells[cell].neighbours for pair in tables[other]]
        if any(pair in tables[cell] for pair in taken):
            return None
        tables[cell] = tables[cell] | dict.fromkeys(taken, station)
        if _colours(plant, taken) & _colours(plant, around):
            return None
        if not _stations_allow(plant, tables[cell]):
            return None
    return tables


def _own_grants_fit(plant, serving, tables, pairs, cell=0):
    if cell == len(tables):
        channels = {n: {channel for _, channel in table} for n, table in enumerate(tables)}
        return radios_suffice(plant, serving, channels)
    seated = {channel for (_, channel), station in tables[cell].items() if station is not None}
    count = max(plant.cells[cell].load, plant.rules.upkeep * len(seated))
    return any(
        _radios_allow(plant, cell, tables[cell], own)
        and (more := _added(plant, tables, [((cell, None), own)]))
        and _own_grants_fit(plant, serving, more, pairs, cell + 1)
        for own in itertools.combinations(pairs, count)
    )
