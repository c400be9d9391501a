"""What is said when the required traffic does not fit, and whether the mends work."""

import itertools
import random
from dataclasses import replace
from fractions import Fraction

import pytest

from fbc.model.diagnostics import RefusedError, UndecidedError
from fbc.planner import plan
from tests import layouts, loop_plants
from tests.plants import (
    flow,
    planned,
    plant,
    random_busy_plant,
    random_counts_plant,
    random_radio_plant,
    random_vehicle_plant,
    station,
)


def refusal_of(some_plant, kind=RefusedError):
    with pytest.raises(kind) as refusal:
        plan(some_plant)
    return refusal.value.diagnostics


def mended(original, diagnostics):
    """The plant after each kind of mend, with every group's share of it applied."""
    mends = [mend for found in diagnostics for mend in found.data["mends"]]
    for kind in dict.fromkeys(mend["kind"] for mend in mends):
        changed, shares = original, [mend for mend in mends if mend["kind"] == kind]
        for mend in shares:
            flows = (f for f in changed.flows if f.name not in mend.get("removed", ()))
            changed = replace(
                changed,
                flows=tuple(rewritten(one, mend) for one in flows),
                cells=tuple(rewritten_cell(cell, mend) for cell in changed.cells),
            )
        frame = original.superframe.widened(shares[0].get("channels", 0))
        yield replace(changed, superframe=frame)


def rewritten_cell(cell, mend):
    load = mend.get("loads", {}).get(cell.name, cell.load)
    return replace(cell, load=load, radios=mend.get("radios", {}).get(cell.name, cell.radios))


def rewritten(one, mend):
    if one.name in mend.get("flows", ()):
        return replace(one, **{"reward": 1000} if "loads" in mend else {"release_asked": "auto"})
    fields = {"deadlines": "deadline", "jitters": "jitter_limit", "processing": "processing"}
    fields |= {"watchdogs": "watchdog", "periods": "period"}
    new = {fields[key]: mend[key][one.name] for key in fields if one.name in mend.get(key, ())}
    return replace(one, **new | {key: Fraction(new[key]) for key in new.keys() & {"period"}})


def grotzsch():
    """Triangle-free, and yet it needs four pairs."""
    shadows = [(5 + n, (n + step) % 5) for n in range(5) for step in (1, 4)]
    hub = [(10, n) for n in range(5, 10)]
    return layouts.from_edges(11, layouts.edges_of(layouts.ring(5)) + shadows + hub)


CAUSES = {
    "clique": ("c1-violation", plant(layouts.chain(2), 3, 2, loads=[4, 3])),
    "odd ring": ("ring-overloaded", plant(layouts.ring(7), 10, loads=[5] * 7)),
    "exact search": ("no-schedule", plant(grotzsch(), 3, loads=[1] * 11)),
    "one radio": (
        "station-overloaded",
        plant([()], 4, 3, [flow(0, 4, 3, station=0)] * 2, [station(0, "hopping")]),
    ),
    "too few radios": ("radios-overloaded", plant([()], 4, 3, loads=[5], radios=[1])),
    "fixed stations": (
        "channel-conflict",
        plant([()], 3, 2, [flow(0, 3, 2, station=n) for n in range(3)], [station(0)] * 3),
    ),
    "pins": (
        "channel-conflict",
        plant(
            layouts.chain(2),
            4,
            3,
            [flow(n, 4, 3, station=n) for n in range(2)],
            [station(n, channel=2) for n in range(2)],
        ),
    ),
    "no common clock": (
        "channel-conflict",
        plant(layouts.chain(3, 2), 9, 2, loads=[1, 1, 1], synchronised=False),
    ),
    "a hopeless deadline": ("deadline-unmet", plant([()], 9, 1, [flow(0, 9, deadline=1)])),
    "greedy deadlines": ("deadline-unmet", plant([()], 8, 1, [flow(0, 8, deadline=3)] * 3)),
    "deadlines that cannot interleave": (
        "deadline-unmet",
        plant([()], 6, 1, [flow(0, 2, deadline=3), flow(0, 3, deadline=4)], loads=[1]),
    ),
}


@pytest.mark.parametrize("cause", CAUSES)
def test_each_cause_has_its_code_a_proof_and_a_mend_that_works(cause):
    code, blocked = CAUSES[cause]
    (found,) = refusal_of(blocked)
    assert (found.code, found.data["proven"]) == (code, True)
    assert any(line.startswith("Proved impossible") for line in found.details)
    assert [planned(fixed) for fixed in mended(blocked, [found])]


def test_each_overloaded_group_is_reported_once_with_its_numbers():
    flows = [flow(1, 10, 5), flow(1, 10, 2), flow(4, 10, 9)]
    second, first = refusal_of(plant(layouts.chain(6), 10, 1, flows, loads=[4, 0, 1, 0, 0, 3]))
    assert [first.data[key] for key in ("cells", "load", "capacity")] == [["c0", "c1"], 11, 10]
    assert [second.data[key] for key in ("cells", "load", "capacity")] == [["c4", "c5"], 12, 10]
    assert first.data["mends"] == [
        {"kind": "add-channels", "channels": 1},
        {"kind": "shed", "grants": 2, "flows": ["f1"], "loads": {}},
    ]
    assert first.details[:4] == (
        "cell   line  grants                               heaviest",
        "c0                4  #########              |     (own) 4",
        "c1                7           ##############|!!!  f0 5, f1 2",
        "total            11  #######################|!!!  1 over 10 (110%)",
    )


def test_a_hopeless_deadline_is_relaxed_far_enough_to_leave_room_for_the_rest():
    (found,) = refusal_of(plant([()], 8, 1, [flow(0, 8, deadline=0)], loads=[2]))
    assert found.data["least_delay"] == 2
    assert {"kind": "relax-deadlines", "deadlines": {"f0": 3}} in found.data["mends"]


def test_mends_cover_a_part_whose_conflict_takes_a_search_to_find():
    flows = [flow(1, 3, 2, station=n) for n in range(3)]
    both = plant([(), ()], 3, 2, flows, [station(1)] * 3, loads=[7, 0])
    found = refusal_of(both)
    assert [one.code for one in found] == ["c1-violation", "channel-conflict"]
    assert len([planned(fixed) for fixed in mended(both, found)]) == 2


def test_failing_c1_off_a_chain_proves_nothing():
    star = layouts.from_edges(3, [(0, 2), (1, 2)])
    schedule = planned(plant(star, 2, loads=[1, 1, 1]))
    assert (schedule.schedulability.c1, schedule.schedulability.c2) == (False, True)
    strict = plant(star, 2, loads=[1, 1, 1], require_c1=True)
    (found,) = refusal_of(strict)
    assert (found.code, found.data["proven"]) == ("c1-violation", False)
    assert all(planned(fixed).schedulability.c1 for fixed in mended(strict, [found]))


def test_a_search_that_runs_out_is_undecided_and_more_effort_decides_it():
    squares = list(itertools.product(range(6), repeat=2))
    queens = layouts.from_edges(
        36,
        (
            (6 * a + b, 6 * c + d)
            for (a, b), (c, d) in itertools.combinations(squares, 2)
            if a == c or b == d or abs(a - c) == abs(b - d)
        ),
    )
    (found,) = refusal_of(
        plant(queens, 6, loads=[1] * 36, effort=Fraction(1, 1000)), UndecidedError
    )
    assert (found.code, found.data["proven"], len(found.data["cells"])) == ("undecided", False, 6)
    assert "--effort" in found.hint
    assert refusal_of(plant(queens, 6, loads=[1] * 36))[0].code == "no-schedule"


@pytest.mark.parametrize(
    ("make", "count"),
    [
        (random_counts_plant, 150),
        (random_radio_plant, 300),
        (random_busy_plant, 25),
        (random_vehicle_plant, 150),
        (loop_plants.tiny, 150),
    ],
)
def test_every_mend_that_is_offered_works(make, count):
    tried = 0
    for seed in range(count):
        some_plant = make(random.Random(seed))
        required = tuple(one for one in some_plant.flows if one.required)
        try:
            plan(some_plant := replace(some_plant, flows=required))
        except RefusedError as refusal:
            tried += len([planned(fixed) for fixed in mended(some_plant, refusal.diagnostics)])
    assert tried >= 5
