"""Plants built in code, for the planner's tests and the benchmarks."""

import dataclasses
from fractions import Fraction

from fbc.model.plant import Cell, Flow, Options, Plant, Rules, Station, Superframe
from fbc.planner import plan
from fbc.verify import verify_schedule
from tests import layouts

QUEUES_AND_UPKEEP = Rules(shared_queues=True, upkeep=True, stations_per_radio=255)


def flow(cell, period, size=1, reward=None, **more):
    """Its name is given by `plant`. The reward is in whole units."""
    reward = None if reward is None else round(reward * 1000)
    return Flow(more.pop("name", ""), cell, Fraction(period), size, reward=reward, **more)


def station(cell, tuning="fixed", channel=None):
    return Station("", "", cell, tuning, channel)


def plant(graph, slots, channels=1, flows=(), stations=(), loads=(), radios=(), **more):
    """Cells are c0, c1, ...; stations s0, ...; flows f0, ...; channels are numbered from 1."""
    option_names = {field.name for field in dataclasses.fields(Options)}
    options = Options(**{name: more.pop(name) for name in option_names & more.keys()})
    frame = Superframe(slots, tuple(range(1, channels + 1)), tuple(more.pop("reserved", ())))
    cells = [
        Cell(f"c{n}", f"c{n}", tuple(others), load=loads[n] if loads else 0)
        for n, others in enumerate(graph)
    ]
    for index, count in enumerate(radios):
        cells[index] = dataclasses.replace(cells[index], radios=count)
    return Plant(
        frame,
        tuple(cells),
        tuple(dataclasses.replace(s, name=f"s{n}", folder=f"s{n}") for n, s in enumerate(stations)),
        tuple(dataclasses.replace(f, name=f.name or f"f{n}") for n, f in enumerate(flows)),
        options=options,
        **more,
    )


def with_options(original, **options):
    return dataclasses.replace(original, options=dataclasses.replace(original.options, **options))


def planned(some_plant, baseline=None):
    """The plant's schedule, which the verifier has passed."""
    schedule, _ = plan(some_plant, baseline)
    assert [found.message for found in verify_schedule(some_plant, schedule)] == []
    return schedule


def admitted(schedule):
    return [entry.name for entry in schedule.flows if entry.admitted]


def papers_example(**options):
    """Table I."""
    periods, sizes = (10, 4, 7, 10, 6, 7, 5, 11, 9), (1, 3, 3, 1, 5, 6, 3, 4, 6)
    rewards = 8, 39, 38, 50, 29, 41, 3, 20, 30
    flows = [flow(n // 3, periods[n], sizes[n], rewards[n], name=str(n + 1)) for n in range(9)]
    return plant(layouts.chain(3), 3, 2, flows, **options)


def random_counts_plant(chance, **options):
    """The paper's problem on up to 7 cells, with required and optional flows."""
    graph = layouts.any_small(chance)
    slots, channels = chance.choice([(2, 1), (3, 1), (2, 2), (5, 1), (3, 2)])
    flows = [
        flow(chance.randrange(len(graph)), slots, chance.randint(1, 3), chance.randint(0, 9))
        for _ in range(chance.randint(0, 9))
    ]
    flows += [flow(cell, slots) for cell in range(len(graph)) if chance.random() < 0.4]
    most = chance.choice([0, 1, slots * channels // 2])
    loads = [chance.choice([most, chance.randint(0, most)]) for _ in graph]
    return plant(graph, slots, channels, flows, loads=loads, **options)


def random_radio_plant(
    chance,
    shapes=((3, 2), (6, 1), (2, 3), (4, 1)),
    cells=3,
    each=3,
    *,
    graph=None,
    rules=None,
    crowd=None,
    **options,
):
    """Every rule at once: stations, pins, radios, deadlines, spares, queues, no common clock.

    The `graph` and `rules` are drawn unless given. With a `crowd`, every cell has one of those
    numbers of stations, and `each` flows, which all have a station if the cell has one.
    """
    graph = graph or layouts.any_small(chance, cells)
    slots, channels = chance.choice(shapes)
    rules = rules or (QUEUES_AND_UPKEEP if chance.random() < 0.3 else Rules())
    upkeep = rules.upkeep
    most = min(each - 1, 1 + slots // 4) if upkeep else each - 1
    stations, flows = [], []
    for cell in range(len(graph)):
        first = len(stations)
        for _ in range(chance.choice(crowd) if crowd else chance.randint(0, most)):
            fixed = upkeep or chance.random() < 0.6
            pin = chance.randint(1, channels) if fixed and chance.random() < 0.25 else None
            stations.append(station(cell, "fixed" if fixed else "hopping", pin))
        senders = [*range(first, len(stations))]
        senders += [] if upkeep or (crowd and senders) else [None]
        for _ in range((each if crowd else chance.randint(0, each)) if senders else 0):
            period = Fraction(chance.randint(max(3, slots // 2), 4 * slots), 2)
            flows.append(
                flow(
                    cell,
                    period,
                    chance.choice([1, 1, 1, 2]),
                    chance.choice([None, 0, *(chance.randint(1, 9) for _ in range(3))]),
                    station=chance.choice(senders),
                    direction=chance.choice(["uplink", "uplink", "downlink"]),
                    spare=int(chance.random() < 0.1),
                    deadline=chance.choice([None, chance.randint(2 + slots // 6, 2 * slots)]),
                )
            )
    return plant(
        graph,
        slots,
        channels,
        flows,
        stations,
        loads=[chance.choice([0, 0, 0, 1]) for _ in graph],
        radios=[chance.choice([None, None, chance.randint(1, channels)]) for _ in graph],
        reserved=[chance.randrange(slots)] if chance.random() < 0.3 else [],
        rules=rules,
        synchronised=channels == 1 or chance.random() < 0.8,
        **options,
    )


def with_routes(chance, still, share=0.5):
    """The plant with some of its stations on routes, connected or not, as `generic` allows them."""
    cells = range(len(still.cells))
    routes = [
        tuple(sorted({one.cell, *chance.sample(cells, chance.randint(1, min(3, len(cells))))}))
        if chance.random() < share
        else (one.cell,)
        for one in still.stations
    ]

    def moved(entry, route):
        return dataclasses.replace(entry, cell=route[0], cells=route if route[1:] else ())

    flows = (f if f.station is None else moved(f, routes[f.station]) for f in still.flows)
    stations = tuple(map(moved, still.stations, routes))
    return dataclasses.replace(
        still, stations=stations, flows=tuple(flows), rules=Rules(), synchronised=True
    )


def random_vehicle_plant(chance, **options):
    """Up to 4 cells with every rule, and vehicles."""
    shapes = ((3, 2), (2, 3), (2, 2), (4, 1))
    still = random_radio_plant(chance, shapes, 4, 2, rules=Rules(), crowd=(0, 1, 1, 2), **options)
    return with_routes(chance, still)


def random_busy_plant(chance, **options):
    """Every rule at once, on a dozen cells that are about as full as they can be."""
    count = chance.randint(4, 14)
    graph = chance.choice(
        [layouts.chain(count, 2), layouts.ring(count), layouts.hexagonal(3, count // 3 + 1)]
    )
    slots, channels = chance.choice([(50, 3), (24, 4), (100, 3)])
    upkeep, pins, deadlines = (chance.choice([0, share]) for share in (1, 0.3, 0.4))
    required, longest = chance.choice([0.1, 0.4, 0.7]), chance.choice([16, 30])
    stations, flows = [], []
    for cell in range(len(graph)):
        for _ in range(chance.randint(2, 6)):
            tuning = "fixed" if upkeep else chance.choice(["fixed", "fixed", "hopping"])
            pin = (
                chance.randint(1, channels)
                if tuning == "fixed" and chance.random() < pins
                else None
            )
            stations.append(station(cell, tuning, pin))
            for _ in range(chance.randint(1, 3)):
                period, size = chance.randint(4, longest), chance.choice([1, 1, 2])
                deadline = (
                    chance.randint(period, 2 * period) if chance.random() < deadlines else None
                )
                reward = None if chance.random() < required else chance.randint(0, 50)
                sender = len(stations) - 1 if upkeep or chance.random() < 0.8 else None
                direction = chance.choice(["uplink", "downlink"])
                more = {"station": sender, "deadline": deadline, "direction": direction}
                flows.append(flow(cell, period, size, reward, **more))
    return plant(
        graph,
        slots,
        channels,
        flows,
        stations,
        loads=[chance.choice([0, 0, 2]) for _ in graph],
        radios=[chance.choice([None, None, None, channels - 1]) for _ in graph],
        reserved=[slots - 2, slots - 1] if upkeep else [],
        rules=QUEUES_AND_UPKEEP if upkeep else Rules(),
        synchronised=bool(pins) or chance.random() < 0.7,
        **options,
    )
