"""The peak backlog against a queue stepped slot by slot, and what a driver's limit makes of it."""

import math
import random
from fractions import Fraction

import pytest

import fbc
from fbc.model.plant import Flow
from fbc.verify.backlog import peak_backlog


def stepped_peak(flows, granted, length):
    """Every bucket is spent greedily, from just after the start of each slot in turn."""
    peak = 0
    for start in range(length):
        tokens, waiting = [Fraction(flow.size) for flow in flows], 0
        for slot in range(start, start + 5 * length):
            on_air = waiting > 0 and slot % length in granted
            for number, flow in enumerate(flows):
                tokens[number] += flow.size / flow.period
                released = math.ceil(tokens[number]) - 1  # A token due at the slot's end waits.
                tokens[number] -= released
                waiting += released
            peak = max(peak, waiting)
            waiting -= on_air
    return peak


@pytest.mark.parametrize("seed", range(150))
def test_the_peak_is_exact(seed):
    rng = random.Random(seed)
    length, flows = rng.randint(6, 14), []
    for size in (rng.randint(1, 6) for _ in range(rng.randint(1, 3))):
        flows.append(Flow("f", 0, Fraction(rng.randint(9, 40), 3) * size, size))
    least = sum(math.ceil(flow.size * length / flow.period) for flow in flows)
    granted = sorted(rng.sample(range(length), min(length, least + rng.choice([0, 0, 2]))))
    assert peak_backlog(flows, granted, length) == stepped_peak(flows, granted, length)


def spec(folder, *flows, channels=(36,)):
    lines = "".join(
        f"- {{name: f{n}, direction: downlink, {keys}}}\n" for n, keys in enumerate(flows)
    )
    path = folder / "plant.yaml"
    path.write_text(
        f"platform: rt-wifi\nchannels: {list(channels)}\ncells: [name: c]\n"
        "superframe: {slots: 50, slot_time: 512us}\nstations:\n"
        "- {name: a, cell: c, mac: '02:00:00:00:00:01'}\n"
        f"- {{name: b, cell: c, mac: '02:00:00:00:00:02'}}\nflows:\n{lines}"
    )
    return path


def bulk(fragments, more=""):
    return f"station: a, period: 10s, size: {fragments}, {more}"


URGENT = "station: b, period: 1s, deadline: 30ms"


def test_the_limit_holds_for_the_sum_that_the_simulator_sees(tmp_path):
    for size, codes in ((506, []), (507, ["queue-stall"])):
        path = spec(tmp_path, bulk(size), "station: b, period: 1s")
        simulation = fbc.simulate(path)
        seen = sum(flow.observed_backlog for flow in simulation.flows)
        assert (seen > 507) == bool(codes)
        build = fbc.check_spec(path, settings=fbc.Settings(strict=True))
        assert [(found.code, found.data["backlog"]) for found in build.diagnostics] == [
            (code, seen) for code in codes
        ]


def test_a_shared_queue_counts_once_and_uplinks_not_at_all(tmp_path):
    path = spec(tmp_path, bulk(240), bulk(240), bulk(900), URGENT)
    path.write_text(path.read_text().replace("f2, direction: downlink", "f2"))
    assert fbc.check_spec(path).diagnostics == ()


@pytest.mark.parametrize(
    ("flows", "error"),
    [
        ((bulk(1000), URGENT), fbc.RefusedError),
        ((bulk(1000, "reward: 1"), URGENT), fbc.UndecidedError),
        (("station: a, period: 1s, size: 506", URGENT), fbc.UndecidedError),
    ],
)
def test_an_overflow_beside_a_deadline_stops_the_build(tmp_path, flows, error):
    with pytest.raises(error) as caught:
        fbc.compile_spec(spec(tmp_path, *flows), tmp_path / "out")
    (found,) = caught.value.diagnostics
    assert (found.code, found.data["proven"]) == ("queue-overflow", error is fbc.RefusedError)
    assert not (tmp_path / "out").exists()


def test_size_does_not_offer_a_superframe_that_overflows(tmp_path):
    sizes = fbc.size_plant(spec(tmp_path, bulk(1000), URGENT)).document()["sizes"]
    assert {size["verdict"] for size in sizes if size["channels"] == 1} == {"impossible"}


def test_each_radio_has_a_queue_of_its_own(tmp_path):
    path = spec(tmp_path, bulk(1000), URGENT, channels=(36, 40))
    pinned = (
        path.read_text().replace(":01'", ":01', channel: 36").replace(":02'", ":02', channel: 40")
    )
    path.write_text(pinned)
    assert [found.code for found in fbc.check_spec(path).diagnostics] == ["queue-stall"]


def test_verify_refuses_a_schedule_that_overflows(tmp_path):
    fbc.compile_spec(spec(tmp_path, bulk(1000), "station: b, period: 1s"), tmp_path / "out")
    with pytest.raises(fbc.RefusedError) as caught:
        fbc.verify_schedule(spec(tmp_path, bulk(1000), URGENT), tmp_path / "out")
    assert caught.value.diagnostics[0].code == "queue-overflow"
