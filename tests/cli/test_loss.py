"""`fbc simulate` on loops, and with `--loss`."""

import json

import pytest

from fbc.schedule_json import plant_document
from tests.cli.running import FITS, run, write
from tests.verify.edits import edit
from tests.verify.loops import press

pytestmark = pytest.mark.usefixtures("plant")

PRESS = """\
superframe: {slots: 20, slot_time: 100us}
channels: [1]
interference: {hops: 0}
radio: {loss: 5%}
cells: [{name: a}, {name: b}]
flows:
  - {name: position, cell: a, period: 1ms, release: auto, retries: 1}
  - {name: torque, cell: b, period: 1ms, after: [position], processing: 200us,
     deadline: 600us, jitter: 0us, watchdog: 2.5ms}
"""


def simulate(*flags, schedule=None):
    stored = write("schedule.json", json.dumps(plant_document(schedule or press())))
    return run("simulate", write("press.yaml", PRESS), stored, *flags)


def test_a_loop_is_shown_beside_its_bounds():
    done = simulate()
    assert (done.code, done.err) == (0, "")
    assert " ".join(done.out.splitlines()[2].split()) == (
        "ok position torque 1 5 slots (500us) 5 slots (500us) 6 slots (600us) 0 0 0"
    )
    document = simulate("--format=json").document
    assert "loss" not in document
    assert [(flow["loop"], flow["observed_jitter"]) for flow in document["flows"]] == [
        ("position", 0)
    ] * 2


def test_loss_is_seeded_and_says_what_it_assumed():
    first, again, other = (simulate("--messages=4000", f"--seed={seed}") for seed in (1, 1, 2))
    assert first == again and first.out.split("Assumed")[0] != other.out.split("Assumed")[0]
    assert "Each try fails with its flow's `loss`, independently" in first.out
    assert "No message that lost no more than `retries` frames was late." in first.out


def test_another_rate_brings_its_own_chances():
    loss = simulate("--loss-rate=50%", "--messages=4000", "--format=json").document["loss"]
    assert (loss["rate"], loss["messages"], loss["late"]) == (0.5, 4000, 0)
    assert [flow["miss_probability"] for flow in loss["flows"]] == [0.25, 0.625]
    assert loss["flows"][1]["observed_miss_rate"] == pytest.approx(0.625, abs=0.04)
    assert loss["trips"] == loss["flows"][1]["trips"] > 0


def test_a_watchdog_that_trips_too_soon_fails_only_under_loss():
    rosy = edit(press(), "flows", "torque", misses_survived=3)
    assert simulate(schedule=rosy).code == 0
    done = simulate("--loss", "--messages=9000", schedule=rosy)
    assert done.code == 1
    assert "torque tripped its watchdog after 2 missed messages in a row" in done.err


def test_a_plant_without_the_new_keys_is_told_what_to_add():
    spec = write("yard.yaml", FITS)
    done = run("simulate", spec, "--loss")
    assert done.code == 0
    assert "--loss-rate 2%" in done.out and "any lost frame costs a message" in done.out
    assert "loop" not in run("simulate", spec, "--format=json").out


@pytest.mark.parametrize(
    "flag",
    [*(f"--loss-rate={rate}" for rate in ("5", "100%", "-1%", "2ms", "1e9999")), "--messages=0"],
)
def test_a_bad_figure_is_bad_usage(flag):
    done = simulate(flag, "--format=json")
    assert (done.code, done.codes) == (2, ["bad-usage"])


def test_each_flow_of_a_loop_is_watched_at_its_own_period():
    slow = PRESS.replace("1ms, release", "2ms, release").replace("1ms, after", "6ms, after")
    slow = slow.replace("watchdog: 2.5ms", "watchdog: 7ms")
    done = run("simulate", write("slow.yaml", slow), "--messages=4000", "--format=json")
    torque = done.document["loss"]["flows"][1]
    assert torque["observed_trips_per_day"] == pytest.approx(torque["trips_per_day"], rel=0.3)
