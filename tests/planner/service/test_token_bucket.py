"""A service's `windows`, with its `count`, hold exactly when it `serves`."""

import itertools
from fractions import Fraction

import pytest

from fbc.model.plant import Superframe
from fbc.planner.service.contract import Service
from fbc.planner.service.delay import Bucket
from fbc.planner.service.token_bucket import token_bucket

RATES = sorted({Fraction(fragments, slots) for fragments in (1, 2, 3) for slots in range(2, 8)})
RATES += [Fraction(1, 23)]


def grant_patterns(length, radios):
    """Every sorted list of slots, with the fewest grants that any w slots in a row hold."""
    for counts in itertools.product(range(radios + 1), repeat=length):
        slots = [slot for slot, count in enumerate(counts) for _ in range(count)]
        around = counts * 2
        yield slots, [min(sum(around[n : n + w]) for n in range(length)) for w in range(length)]


def windows_hold(windows, slots, fewest):
    length = len(fewest)
    return all(w // length * len(slots) + fewest[w % length] >= k for w, k in windows)


def services(length, radios):
    frame = Superframe(length, tuple(range(1, radios + 1)))
    deadlines = [None, *range(1, 2 * length + 3)]
    for burst, rate, deadline, spare in itertools.product((1, 2, 3), RATES, deadlines, (0, 1)):
        if (least := -(-rate * length // 1) + spare) <= length * radios:
            yield token_bucket(Bucket.of(burst, rate), deadline, least, radios, frame)


@pytest.mark.parametrize(
    ("length", "radios"), [*((n, 1) for n in range(1, 8)), (1, 3), (2, 3), (3, 2), (4, 2)]
)
def test_a_token_buckets_windows_hold_exactly_when_it_serves(length, radios):
    patterns, verdicts = list(grant_patterns(length, radios)), set()
    for service in set(services(length, radios)):
        windows = list(service.windows())
        for slots, fewest in patterns:
            enough = len(slots) >= service.count
            holds = enough and windows_hold(windows, slots, fewest)
            assert holds == service.serves(slots), (service, slots)
            verdicts.add((enough, holds))
    assert verdicts == {(False, False), (True, False), (True, True)}


def test_a_plain_services_windows_hold_exactly_when_it_serves():
    for count, (slots, fewest) in itertools.product(range(8), grant_patterns(3, 2)):
        holds = len(slots) >= count and windows_hold(Service(count).windows(), slots, fewest)
        assert holds == Service(count).serves(slots)
