"""Seeded plants that brute force can solve, of one kind for each rule that the programs know.

To cover a new rule, add a `Kind` to `KINDS` and teach the rule to `tests.brute_force`.
"""

import itertools
import random
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property, partial

from fbc.model.plant import Plant, Rules
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowering import lower
from tests import brute_force, layouts, loop_plants
from tests.plants import (
    QUEUES_AND_UPKEEP,
    flow,
    random_counts_plant,
    random_radio_plant,
    with_routes,
)
from tests.plants import plant as plant_of


@dataclass(frozen=True)
class Kind:
    draw: Callable[[random.Random], Plant]
    without: Callable[[Plant], Plant]
    """The plant without the rule that this kind is for, to show that the rule decides something."""
    count: int = 10
    lowering: Callable[[Plant], Instance] = lower


@dataclass(frozen=True, repr=False)
class TinyPlant:
    kind: str
    seed: int

    def __repr__(self):
        return f"TinyPlant({self.kind!r}, {self.seed})"

    @cached_property
    def drawn(self):
        return KINDS[self.kind].draw(random.Random(f"{self.kind} {self.seed}"))

    @cached_property
    def plant(self):
        """With each route as a cell, so that the cells are numbered as the instance's are."""
        return self._spelt_out[0]

    @cached_property
    def _spelt_out(self):
        return brute_force.with_vehicles_apart(self.drawn, lambda _, station: station.cells)

    def radios_suffice(self, channels):
        return brute_force.radios_suffice(*self._spelt_out, channels)

    @cached_property
    def instance(self):
        return KINDS[self.kind].lowering(self.drawn)

    @cached_property
    def best(self):
        """The best reward of any schedule, or None if there is none."""
        return brute_force.best_reward(self.drawn)


@cache
def of_kind(kind):
    return [TinyPlant(kind, seed) for seed in range(KINDS[kind].count)]


def of_every_kind():
    """The kinds take turns, so that a search for a plant that shows something ends early."""
    turns = itertools.zip_longest(*map(of_kind, KINDS))
    return [tiny for turn in turns for tiny in turn if tiny]


def _each(entries, plant, **changes):
    """The plant with these changes to all its "cells", "stations" or "flows"."""
    changed = tuple(replace(entry, **changes) for entry in getattr(plant, entries))
    return replace(plant, **{entries: changed})


def _reserving(plant, *slots):
    return replace(plant, superframe=replace(plant.superframe, reserved=slots))


def _ruled(plant, **changes):
    return replace(plant, rules=replace(plant.rules, **changes))


def _crowded(chance, shapes=((3, 2), (2, 3)), crowd=(1, 2), cells=2, each=3, rules=None, **more):
    """Cells that want more than there is, and that only their stations hold back."""
    more = {"graph": layouts.chain(cells, 2), "rules": rules or Rules(), **more}
    plant = random_radio_plant(chance, shapes, each=each, crowd=crowd, **more)
    plant = _each("flows", _each("cells", plant, radios=None, load=0), deadline=None)
    flows = _some_required(chance, plant.flows)
    return replace(_reserving(plant), flows=tuple(flows), synchronised=True)


def _some_required(chance, flows):
    """Only a few, or most plants would have no schedule whatever their rules."""
    return [replace(f, reward=None if chance.random() < 0.2 else f.reward or 1000) for f in flows]


def _seated(chance, sizes, **more):
    """Fixed stations that are free to take any channel, each with one flow of so many grants."""
    plant = _each("stations", _crowded(chance, **more), tuning="fixed", channel=None)
    slots = plant.superframe.slots
    flows = (
        flow(one.cell, slots, chance.choice(sizes), chance.randint(1, 9), station=n, name=f"f{n}")
        for n, one in enumerate(plant.stations)
    )
    return replace(plant, flows=tuple(_some_required(chance, flows)))


def _fixed(chance):
    cells = chance.randint(1, 3)
    return _seated(chance, (1, 2, 2, 2), shapes=((3, 2),), crowd=(4 - cells,), cells=cells)


def _hopping(chance):
    return _each("stations", _crowded(chance), tuning="hopping", channel=None)


def _pinned(chance):
    plant = _seated(chance, (1, 2))
    pins = (replace(one, channel=chance.choice([None, 1, 1, 2])) for one in plant.stations)
    return replace(plant, stations=tuple(pins))


def _few_radios(chance):
    plant = _crowded(chance, crowd=(0, 2), cells=chance.randint(1, 2))
    return _each("cells", plant, radios=chance.randint(1, len(plant.superframe.channels) - 1))


def _own_load(chance):
    return _each("cells", _crowded(chance, crowd=(0, 1)), load=chance.randint(1, 2))


def _upkeep(chance):
    cells = chance.randint(1, 2)
    plant = _crowded(chance, cells=cells, each=2, rules=QUEUES_AND_UPKEEP)
    return _each("cells", plant, load=chance.randint(0, 3 // cells))


def _few_seats(chance):
    seats, shape = chance.choice([(1, (3, 2)), (1, (2, 2)), (2, (4, 1))])
    rules = Rules(shared_queues=True, upkeep=chance.random() < 0.3, stations_per_radio=seats)
    return _seated(chance, (1,), shapes=(shape,), crowd=(2, 3, 3), cells=1, rules=rules)


def _timed(chance, shapes=((6, 1), (5, 1), (3, 2))):
    plant = _crowded(chance, shapes, crowd=(0, 1), cells=chance.randint(1, 2), each=2)
    slots = plant.superframe.slots
    flows = (replace(f, deadline=chance.randint(2, slots + 2)) for f in plant.flows)
    return replace(plant, flows=tuple(flows))


def _shared_queues(chance):
    """Slow flows, of which an urgent one must wait behind the others in its queue."""
    shapes, rules = ((6, 1), (7, 1), (4, 2)), Rules(shared_queues=True)
    plant = _crowded(chance, shapes, crowd=(1,), cells=1, rules=rules)
    plant = _each("flows", plant, size=1, spare=0, period=Fraction(2 * plant.superframe.slots))
    deadlines = chance.choice([3, 3, 4]), chance.choice([None, 6]), None
    flows = (replace(f, deadline=d) for f, d in zip(plant.flows, deadlines, strict=True))
    return replace(plant, flows=tuple(flows))


def _reserved(chance):
    plant = _timed(chance, shapes=((7, 1), (4, 2)))
    return _reserving(plant, *sorted(chance.sample(range(plant.superframe.slots), 2)))


def _unclocked(chance):
    plant = replace(_crowded(chance, crowd=(0, 1), cells=3, each=2), synchronised=False)
    # A cell takes whole channels here, so no clique's limit keeps it out of a reserved slot.
    return _reserving(plant, 0) if chance.random() < 0.5 else plant


def _meshed(chance):
    graph = chance.choice([layouts.ring(5), layouts.wheel(5), layouts.chain(5, 2)])
    plant = _seated(chance, (1, 2, 2), shapes=((2, 2), (3, 1)), crowd=(1,), graph=graph)
    return replace(plant, synchronised=chance.random() < 0.5)


def _shared_radios(chance):
    """Base stations with too few radios for their own stations and the vehicles that pass."""
    plant = _seated(chance, (1, 2), shapes=((2, 2), (2, 3)), crowd=(1, 2), graph=[(), ()])
    radios = chance.randint(1, len(plant.superframe.channels) - 1)
    return _each("cells", with_routes(chance, plant), radios=radios)


def _around_taken_slots(chance):
    """Timed flows that would gain by a late try, an early start, or a little more jitter."""

    def taking(cell, length, *slots):
        return [flow(cell, length, reward=1, release_asked=n, deadline=1) for n in slots]

    steady = [flow(0, n, release_asked="auto", jitter_limit=3 - n) for n in (2, 3)]
    first, second = loop_plants.loop("l", 5, [(0, None)], (1, None), release=0)
    slots, flows = chance.choice(
        [
            (4, [flow(0, 2, release_asked=0), *taking(0, 4, 2, 3)]),
            (6, steady),
            (5, [replace(first, size=2), second, *taking(0, 5, 1, 2), *taking(1, 5, 4)]),
        ]
    )
    return plant_of([(), ()], slots, 1, flows)


def _with_half_the_cliques(plant):
    whole = lower(plant)
    topology = replace(whole.topology, cliques=whole.topology.cliques[1::2])
    return replace(whole, known_topology=topology)


def _without_unlisted_edges(plant):
    listed = _with_half_the_cliques(plant).topology.cliques
    edges = (edge for clique in listed for edge in itertools.combinations(clique, 2))
    cells = zip(plant.cells, layouts.from_edges(len(plant.cells), edges), strict=True)
    return replace(plant, cells=tuple(replace(cell, neighbours=n) for cell, n in cells))


def _apart(plant):
    return _each("cells", plant, neighbours=())


def _without_deadlines(plant):
    return _each("flows", plant, deadline=None)


KINDS = {
    "fixed stations": Kind(_fixed, partial(_each, "stations", tuning="hopping")),
    "pinned stations": Kind(_pinned, partial(_each, "stations", channel=None)),
    "hopping stations": Kind(_hopping, partial(_each, "flows", station=None)),
    "flows without a station": Kind(partial(_crowded, crowd=(0,)), _apart),
    "radios": Kind(_few_radios, partial(_each, "cells", radios=None)),
    "radios shared with routes": Kind(_shared_radios, partial(_each, "cells", radios=None)),
    "own load": Kind(_own_load, partial(_each, "cells", load=0)),
    "own per radio": Kind(_upkeep, partial(_ruled, upkeep=False), 20),
    "stations per radio": Kind(_few_seats, partial(_ruled, stations_per_radio=None)),
    "shared queues": Kind(_shared_queues, partial(_ruled, shared_queues=False)),
    "deadlines": Kind(_timed, _without_deadlines, 20),
    "reserved slots": Kind(_reserved, _reserving),
    "no common clock": Kind(_unclocked, partial(replace, synchronised=True)),
    "unlisted cliques": Kind(_meshed, _without_unlisted_edges, lowering=_with_half_the_cliques),
    "loops": Kind(
        partial(loop_plants.tiny, shapes=((4, 1), (6, 1), (4, 2), (3, 2))),
        partial(_each, "flows", release_asked=None, after=(), deadline=None),
        60,
    ),
    "loops around taken slots": Kind(_around_taken_slots, _without_deadlines, 12),
    "counts alone": Kind(random_counts_plant, _apart),
    "every rule at once": Kind(random_radio_plant, _apart, 30),
}
