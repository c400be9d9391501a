"""Plants with loops and loss, and their figures by stepping and by counting cases."""

from dataclasses import replace
from fractions import Fraction
from itertools import count, product
from math import floor, prod

from fbc.model.plant import Cell, Flow, Plant, Superframe
from tests.verify.samples import schedule_for


def stepped_delays(plant, tables, release):
    """Each timed flow's delays, found slot by slot. None if one of them has no grant."""
    length, timed = plant.superframe.slots, [flow for flow in plant.flows if flow.timed]
    rows = [row for table in tables.values() for row in table]
    if {flow.name for flow in timed} - {row[2] for row in rows}:
        return None
    delays = {flow.name: [] for flow in timed}
    for start in range(release, length, int(min(timed[0].period, length))):
        left, arrived = {flow.name: flow.size + flow.retries for flow in timed}, {}
        for now in count(start):
            for flow in timed:
                if left[flow.name] and all(
                    arrived.get(name, now + 1) + flow.processing <= now for name in flow.after
                ):
                    uses = sum(row[0] == now % length and row[2] == flow.name for row in rows)
                    left[flow.name] = max(0, left[flow.name] - uses)
                    if not left[flow.name]:
                        arrived[flow.name] = now + 1
                        delays[flow.name].append(now + 1 - start)
            if len(arrived) == len(timed):
                break
    return delays


def counted_miss(flow):
    """Adds up every pattern of lost and delivered tries that misses."""
    loss = flow.loss or 0
    patterns = product((True, False), repeat=flow.size + flow.retries)
    missing = (lost for lost in patterns if sum(lost) > flow.retries)
    return sum(prod(loss if one else 1 - loss for one in lost) for lost in missing)


def truthful(plant, tables, release=0, radios=None):
    """A schedule around `tables` that states the true figures of the plant's one loop."""
    schedule, by_name = schedule_for(plant, tables, radios), {f.name: f for f in plant.flows}
    delays = any(flow.timed for flow in plant.flows) and stepped_delays(plant, tables, release)

    def chain(flow):
        return {flow.name}.union(*(chain(by_name[name]) for name in flow.after))

    def stated(flow):
        if flow.timed and delays:
            own = delays[flow.name]
            flow = replace(flow, release=release, worst_backlog=flow.tries)
            flow = replace(flow, worst_delay=max(own), jitter=max(own) - min(own))
        if flow.worst_delay is None:
            return flow
        miss = 1 - prod(1 - counted_miss(by_name[name]) for name in chain(flow))
        lossy = any(by_name[name].loss is not None for name in chain(flow))
        if lossy:
            flow = replace(flow, miss_probability=float(miss))
        if flow.watchdog is not None:
            periods = floor((flow.watchdog - flow.worst_delay) / flow.period)
            flow = replace(flow, misses_survived=periods - 1)
            if lossy and plant.superframe.slot_time_ns:
                daily = 86_400 * 10**9 / (flow.period * plant.superframe.slot_time_ns)
                flow = replace(flow, trips_per_day=float(daily * miss**periods))
        return flow

    return replace(schedule, flows=tuple(map(stated, schedule.flows)))


def random_loop(random):
    """A plant of one loop, a cell for each flow, with tables and a release that often suit it."""
    cycle, messages = random.randint(4, 12), random.randint(1, 3)
    length, release = cycle * messages, random.randrange(cycle)
    period = Fraction(cycle * (random.choice([1, 3]) if messages == 1 else 1))
    asked, flows, tables, ends = random.choice(["auto", release]), [], {}, {}
    for number, name in enumerate("fghi"[: random.randint(1, 4)]):
        after = tuple(random.sample(sorted(ends), random.randint(bool(ends), min(2, len(ends)))))
        flow = Flow(
            name,
            number,
            period,
            size=random.choice([1, 1, 2]),
            release_asked=None if after else asked,
            after=after,
            processing=random.randint(0, 1) if after else 0,
            retries=random.choice([0, 0, 1, 2]),
            deadline=random.choice([None, None, random.randint(2, cycle + 2)]),
            jitter_limit=random.choice([None, None, 0, 1]),
            loss=random.choice([None, Fraction(1, 20), Fraction(1, 3)]),
            watchdog=random.choice([None, None, period + Fraction(random.randint(9, 99), 2)]),
        )
        ready = max((ends[other] + flow.processing for other in after), default=0)
        pairs = {
            ((start + ready + n // 2) % length, 1 + n % 2)
            for start in range(release, length, cycle)
            for n in range(flow.tries)
        }
        if random.random() < 0.2:
            pairs.remove(random.choice(sorted(pairs)))
        pairs |= {(random.randrange(length), 3) for _ in range(random.choice([0, 0, 1, 3]))}
        ends[name] = ready + (flow.tries + 1) // 2
        flows.append(flow)
        tables[name] = [(*pair, name) for pair in sorted(pairs)]
    random.shuffle(flows)
    cells = tuple(Cell(name, name) for name in tables)
    superframe = Superframe(length, (1, 2, 3), slot_time_ns=random.choice([None, 100_000]))
    return Plant(superframe, cells, flows=tuple(flows)), tables, release


_LOSS = Fraction(1, 20)
PRESS = Plant(
    Superframe(20, (1,), slot_time_ns=100_000),
    cells=(Cell("a", "a"), Cell("b", "b")),
    flows=(
        Flow("position", 0, Fraction(10), release_asked="auto", retries=1, loss=_LOSS),
        Flow(
            "torque",
            1,
            Fraction(10),
            after=("position",),
            processing=2,
            deadline=6,
            jitter_limit=0,
            loss=_LOSS,
            watchdog=Fraction(25),
        ),
    ),
)
PRESS_TABLES = {
    "a": [(slot, 1, "position") for slot in (1, 2, 11, 12)],
    "b": [(5, 1, "torque"), (15, 1, "torque")],
}


def press():
    return truthful(PRESS, PRESS_TABLES, release=1)
