"""Loops and lost frames: the simulator agrees with stepping and with the chances."""

from collections import deque
from dataclasses import replace
from fractions import Fraction
from itertools import islice, pairwise
from math import sqrt
from random import Random

import pytest

from fbc.model.plant import Cell, Flow, Plant, Rules, Station, Superframe
from fbc.simulator import check_losses, check_observations, drop_frames, simulate_flows
from fbc.simulator.links import random_link
from fbc.simulator.messages import Path, send_through_queue
from fbc.simulator.receiver import Receiver
from fbc.simulator.sources import random_messages
from fbc.verify import verify_schedule
from tests.verify.edits import edit
from tests.verify.loops import PRESS, PRESS_TABLES, counted_miss, press, random_loop, truthful


class Log(list):
    def take(self, released, ended, *, arrived):
        self.append((released, ended if arrived else None))


def random_queue(random, blind):
    """Flows that share a station's queue, with barely enough grants."""
    length, flows, owners = random.randint(12, 20), [], []
    for name in "fgh"[: random.randint(1, 3)]:
        size, retries, grants = 1 if blind else random.randint(1, 3), random.randint(0, 2), 4
        period = Fraction((size + retries) * length, grants) + random.choice([0, Fraction(1, 3)])
        loss, watchdog = Fraction(1, 4), random.choice([None, 9 * period + 2 * length])
        flows.append(Flow(name, 0, period, size, 0, retries=retries, loss=loss, watchdog=watchdog))
        owners += [name] * grants
    plant = Plant(
        Superframe(length, (1,)),
        (Cell("a", "a"),),
        (Station("s", "s", 0),),
        tuple(flows),
        rules=Rules(shared_queues=True, blind_copies=blind),
    )
    slots = random.sample(range(length), len(owners))
    return plant, truthful(plant, {"a": [(s, 1, f) for s, f in zip(slots, owners, strict=True)]})


def test_a_valid_loop_reaches_its_delay_its_jitter_and_its_backlog():
    random, valid = Random(1), 0
    for _ in range(300):
        plant, tables, release = random_loop(random)
        schedule = truthful(plant, tables, release)
        if verify_schedule(plant, schedule):
            continue
        valid += 1
        losses = drop_frames(plant, schedule, 0, 50).flows
        for seen, lossy in zip(simulate_flows(plant, schedule, 0), losses, strict=True):
            assert seen.observed_delay == seen.worst_delay == lossy.at_worst.longest
            assert seen.observed_jitter == seen.jitter
            assert seen.observed_backlog == seen.worst_backlog
            assert not lossy.exceeded
    assert valid > 50


@pytest.mark.parametrize("blind", [False, True])
def test_a_queue_agrees_with_one_stepped_frame_by_frame(blind):
    random = Random(2)
    for _ in range(100):
        flow = Flow("f", 0, 1, 1 if blind else random.randint(1, 3), retries=random.randint(0, 2))
        length = random.randint(1, 6)
        granted = sorted(random.sample(range(length), random.randint(1, length)))
        releases = sorted(random.sample(range(30), 5))
        fates = [[random.random() < 0.6 for _ in range(flow.tries)] for _ in releases]
        queue, ends = deque(), {}
        for now in range(200):
            if queue and now % length in granted:
                released, to_come, sent = queue[0]
                sent.append(to_come.pop(0))
                if sum(sent) == flow.size:
                    ends.setdefault(released, now + 1)
                if not to_come or (released in ends and not blind):
                    queue.popleft()
            if now in releases:
                queue.append((now, list(fates[releases.index(now)]), []))
        lost = (
            next(
                (n - flow.size for n in range(flow.tries + 1) if sum(fate[:n]) == flow.size),
                flow.retries + 1,
            )
            for fate in fates
        )
        path = Path(flow, lost, Log())
        send_through_queue([(slot, 0) for slot in releases], [path], granted, length, blind=blind)
        assert path.receiver == [(slot, ends.get(slot)) for slot in releases]


@pytest.mark.parametrize("blind", [False, True])
def test_no_message_within_its_retries_is_late_in_a_shared_queue(blind):
    random, reached = Random(3), 0
    for seed in range(20):
        plant, schedule = random_queue(random, blind)
        for each in drop_frames(plant, schedule, seed, 1000).flows:
            assert each.at_random.missed and each.plausible and not each.exceeded
            reached += each.at_worst.longest == each.promise.worst_delay
    assert reached > 5


def test_misses_and_trips_at_five_percent_are_what_the_schedule_states():
    plant = edit(PRESS, "flows", "torque", watchdog=Fraction(19))
    schedule = truthful(plant, PRESS_TABLES, 1)
    position, torque = drop_frames(plant, schedule, 0, 100_000).flows
    for each in (position, torque):
        expected = each.at_random.messages * each.promise.miss_probability
        assert abs(each.at_random.missed - expected) < 4 * sqrt(expected)
        assert each.plausible and not each.late
    assert 0.9 < torque.trips_per_day(plant.superframe) / torque.promise.trips_per_day < 1


@pytest.mark.parametrize(("size", "retries", "loss"), [(3, 1, "0.2"), (1, 2, "0.9"), (2, 0, "0")])
def test_a_link_misses_as_often_as_the_count_of_cases_says(size, retries, loss):
    flow = Flow("f", 0, 1, size, retries=retries, loss=Fraction(loss))
    missed = sum(lost > retries for lost in islice(random_link(flow, Random(4)), 10_000))
    expected = 10_000 * counted_miss(flow)
    assert abs(missed - expected) <= 4 * sqrt(expected)


def test_a_huge_message_costs_no_more_than_a_small_one():
    flow = Flow("f", 0, 1, 10**12, retries=2, loss=Fraction(1, 20))
    assert set(islice(random_link(flow, Random(5)), 100)) == {3}


def test_messages_keep_a_period_apart_and_never_pause_under_a_watchdog():
    flow = Flow("f", 0, Fraction(15, 2))
    for watchdog, longest in ((None, range(9, 30)), (Fraction(99), [8])):
        slots = islice(random_messages(replace(flow, watchdog=watchdog), 20, Random(6)), 2000)
        gaps = [later - earlier for earlier, later in pairwise(slots)]
        assert min(gaps) == 7 and min(map(sum, pairwise(gaps))) == 15
        assert max(gaps) in longest


def test_a_watchdog_trips_once_for_each_long_silence():
    receiver = Receiver(Flow("f", 0, Fraction(10), watchdog=Fraction(30)), limit=None)
    for number, fate in enumerate("+--+---+------+-+---"):
        receiver.take(10 * number, 10 * number + 2, arrived=fate == "+")
    assert (receiver.trips, receiver.fewest_to_trip, receiver.missed) == (2, 3, 15)


@pytest.mark.parametrize(("key", "rosy"), [("worst_delay", 4), ("misses_survived", 2)])
def test_an_untrue_promise_is_an_error(key, rosy):
    schedule = edit(press(), "flows", "torque", **{key: rosy})
    (found,) = check_losses(drop_frames(PRESS, schedule, 0, 10_000).flows, PRESS.superframe)
    assert (found.code, found.data["field"], found.data["bound"]) == ("bound-exceeded", key, rosy)


def test_an_untrue_chance_is_implausible():
    schedule = edit(press(), "flows", "torque", miss_probability=0.03)
    flows = drop_frames(PRESS, schedule, 0, 10_000).flows
    assert [each.plausible for each in flows] == [True, False]


def test_an_untrue_jitter_is_an_error():
    plant = edit(PRESS, "flows", "torque", jitter_limit=None)
    tables = PRESS_TABLES | {"b": [(5, 1, "torque"), (16, 1, "torque")]}
    schedule = edit(truthful(plant, tables, 1), "flows", "torque", jitter=0)
    (found,) = check_observations(schedule, simulate_flows(plant, schedule, 0))
    assert found.data == {"flow": "torque", "field": "jitter", "observed": 1, "bound": 0}
