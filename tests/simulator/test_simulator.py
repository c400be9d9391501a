"""The simulator stays within the bounds, reaches them, and notices when they are untrue."""

from collections import deque
from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement, product
from random import Random

from fbc.model.plant import Cell, Flow, Plant, Rules, Station, Superframe
from fbc.model.schedule import Grant, Schedule, ScheduledCell
from fbc.simulator import check_observations, simulate_flows
from fbc.simulator.replay import replay
from fbc.simulator.sources import greedy_releases, random_releases
from tests.verify.samples import HALL, HALL_TABLES, schedule_for


def random_flow(random, name, length, grants, **fields):
    size = random.randint(1, 6)
    slack = Fraction(random.choice([0, 0, 1, 5, 40]), random.randint(1, 7))
    return Flow(name, 0, Fraction(size * length, grants) + slack, size, **fields)


def test_a_flow_with_its_own_queue_reaches_its_delay_and_never_passes_a_bound():
    random = Random(1)
    for seed in range(200):
        length = random.randint(1, 14)
        pairs = list(product(range(length), (1, 2)))
        held = random.sample(pairs, random.randint(1, min(len(pairs), 7)))
        flows = (random_flow(random, "f", length, len(held)),)
        plant = Plant(Superframe(length, (1, 2)), (Cell("a", "a"),), flows=flows)
        schedule = schedule_for(plant, {"a": [(*pair, "f") for pair in held]})
        (seen,) = simulate_flows(plant, schedule, seed)
        assert seen.observed_delay == seen.worst_delay
        assert flows[0].size <= seen.observed_backlog <= seen.worst_backlog
        assert seen.phases == length


def test_flows_in_a_shared_queue_wait_for_each_other_within_the_pools_bounds():
    random = Random(2)
    for seed in range(100):
        length = random.randint(6, 16)
        owners = [name for name in "fgh" for _ in range(random.randint(1, 2))]
        flows = tuple(
            random_flow(random, name, length, owners.count(name), station=0) for name in "fgh"
        )
        plant = Plant(
            Superframe(length, (1,)),
            (Cell("a", "a"),),
            (Station("s", "s", 0),),
            flows,
            rules=Rules(shared_queues=True),
        )
        slots = random.sample(range(length), len(owners))
        table = [(slot, 1, owner) for slot, owner in zip(slots, owners, strict=True)]
        for seen in simulate_flows(plant, schedule_for(plant, {"a": table}), seed):
            assert seen.observed_delay <= seen.worst_delay
            assert sum(flow.size for flow in flows) <= seen.observed_backlog <= seen.worst_backlog


def test_replay_agrees_with_a_queue_stepped_through_every_slot():
    random = Random(3)
    for _ in range(300):
        length = random.randint(1, 8)
        granted = sorted(random.choices(range(length), k=random.randint(1, 5)))
        releases = {slot: random.randint(1, 4) for slot in sorted(random.sample(range(25), 6))}
        phase = random.randrange(length)
        queue, delay, backlog = deque(), 0, 0
        for now in range(300):
            on_air = [queue.popleft() for _ in range(granted.count(now % length)) if queue]
            queue.extend([now] * releases.get(now - phase, 0))
            backlog = max(backlog, len(queue) + len(on_air))
            delay = max([delay, *(now + 1 - released for released in on_air)])
        assert replay(list(releases.items()), phase, granted, length) == (delay, backlog)


def test_sources_keep_to_their_token_bucket():
    random, total = Random(4), 0
    for _ in range(100):
        flow = random_flow(random, "f", 10, random.randint(1, 12))
        for releases in (greedy_releases([flow], 20), random_releases([flow], 40, random)):
            for first, last in combinations_with_replacement(range(len(releases)), 2):
                window = releases[last][0] + 1 - releases[first][0]
                sent = sum(count for _, count in releases[first : last + 1])
                assert sent <= flow.size + window * flow.size / flow.period
        total += len(releases)
    assert total > 300


def test_untrue_bounds_are_errors():
    good = schedule_for(HALL, HALL_TABLES)
    assert list(check_observations(good, simulate_flows(HALL, good, 0))) == []
    pose = replace(good.flows[0], worst_delay=4, worst_backlog=1)
    rosy = replace(good, flows=(pose, *good.flows[1:]))
    found = check_observations(rosy, simulate_flows(HALL, rosy, 0))
    assert [(one.data["field"], one.data["observed"]) for one in found] == [
        ("worst_delay", 5),
        ("worst_backlog", 2),
    ]


def test_a_huge_burst_costs_no_more_than_a_small_one():
    flow = Flow("f", 0, Fraction(10**13), 10**12)
    plant = Plant(Superframe(10, (1,)), (Cell("a", "a"),), flows=(flow,))
    table = ScheduledCell("a", "a", (Grant(3, 1, "f", None, "uplink"),))
    (seen,) = simulate_flows(plant, Schedule(plant.superframe, (table,)), 0)
    assert seen.observed_delay == 10**13 + 1


def test_a_long_superframe_gets_its_hardest_phases_only(monkeypatch):
    monkeypatch.setattr("fbc.simulator.simulation._RELEASE_BUDGET", 100_000)
    slots = [slot for slot in range(20_000) if not 700 < slot < 710]
    plant = Plant(Superframe(20_000, (1,)), (Cell("a", "a"),), flows=(Flow("f", 0, Fraction(2)),))
    table = ScheduledCell("a", "a", tuple(Grant(slot, 1, "f", None, "uplink") for slot in slots))
    (seen,) = simulate_flows(plant, Schedule(plant.superframe, (table,)), 0)
    assert seen.phases < 100
    assert seen.observed_delay == 11
