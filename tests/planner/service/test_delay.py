import itertools
import math
import random
from fractions import Fraction

from fbc.planner.service.delay import Bucket, worst_backlog, worst_delay
from fbc.planner.service.fewest_grants import fewest_among, fewest_even
from tests.brute_force import delay_by_definition
from tests.plants import flow


def random_traffic(chance, slots):
    """A burst, a rate, and the fewest grants that keep up with it."""
    burst = chance.randint(1, 4)
    rate = burst / Fraction(chance.randint(2 * burst, 8 * slots), 2)
    return burst, rate, math.ceil(rate * slots)


def test_grants_for_a_rate_are_exact():
    assert flow(0, 10, 1).least_grants(3) == 1
    assert flow(0, Fraction(625, 32), 1, spare=1).least_grants(50) == 4
    assert flow(0, Fraction(1, 10), 3).least_grants(10) == 300


def test_worst_delay_is_its_definition():
    chance = random.Random(0)
    for _ in range(1500):
        slots = chance.randint(1, 20)
        burst, rate, least = random_traffic(chance, slots)
        granted = sorted(chance.choices(range(slots), k=least + chance.randint(0, 3)))
        assert worst_delay(Bucket.of(burst, rate), granted, slots) == delay_by_definition(
            burst, rate, granted, slots
        )


def test_backlog_counts_the_slot_on_the_air():
    assert worst_backlog(Bucket.of(2, Fraction(1, 5)), 10) == 5


def fewest_by_trying_all(burst, rate, deadline, least, offered, slots):
    for count in range(least, len(offered) + 1):
        for chosen in itertools.combinations(offered, count):
            if worst_delay(Bucket.of(burst, rate), chosen, slots) <= deadline:
                return count
    return None


def test_the_fewest_grants_for_a_deadline_are_found_among_any_slots():
    chance = random.Random(1)
    for _ in range(1500):
        slots = chance.randint(2, 14)
        burst, rate, least = random_traffic(chance, slots)
        offered = sorted(chance.choices(range(slots), k=chance.randint(1, 9)))
        deadline = chance.randint(1, 2 * slots)
        found = fewest_among(Bucket.of(burst, rate), deadline, least, offered, slots)
        best = fewest_by_trying_all(burst, rate, deadline, least, offered, slots)
        assert (found and len(found)) == best
        if found:
            assert all(found.count(slot) <= offered.count(slot) for slot in found)
            assert delay_by_definition(burst, rate, found, slots) <= deadline


def test_no_spacing_needs_fewer_grants_than_even_spacing():
    chance = random.Random(2)
    for _ in range(400):
        slots = chance.randint(2, 9)
        burst, rate, least = random_traffic(chance, slots)
        deadline = chance.randint(0, 2 * slots)
        best = fewest_by_trying_all(burst, rate, deadline, least, range(slots), slots)
        assert fewest_even(Bucket.of(burst, rate), deadline, least, slots, slots) == best
