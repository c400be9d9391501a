"""Each row of `fbc size` is checked by compiling a spec of that size."""

import re
from pathlib import Path

import pytest

import fbc

EXAMPLES = Path(__file__).parents[2] / "examples"


def resized(text, size):
    channels = [36 + 4 * n for n in range(size["channels"])]
    text = re.sub(r"slots: \d+", f"slots: {size['slots']}", text, count=1)
    return re.sub(r"channels: \[.*?\]", f"channels: {channels}", text, count=1)


@pytest.mark.parametrize("example", ["paper", "tunnel", "overloaded"])
def test_every_row_is_what_a_compile_of_that_size_gives(example, tmp_path):
    original, spec = EXAMPLES / f"{example}.yaml", tmp_path / "plant.yaml"
    sizes = fbc.size_plant(original).document()["sizes"]
    assert len({size["slots"] for size in sizes}) >= 3
    for size in sizes:
        spec.write_text(resized(original.read_text(encoding="utf-8"), size), encoding="utf-8")
        if size["verdict"] == "fits":
            schedule = fbc.check_spec(spec).schedule
            assert schedule["admission"]["reward"] == size["reward"]
            assert max(f.get("worst_delay") or 0 for f in schedule["flows"]) == size["worst_delay"]
        else:
            with pytest.raises(fbc.RefusedError):
                fbc.check_spec(spec)


def test_a_plant_that_does_not_fit_is_given_the_least_change():
    sizing = fbc.size_plant(EXAMPLES / "overloaded.yaml")
    best = sizing.document()["recommended"]
    assert (best["slots"], best["channels"]) == (20, 3)
    assert "Recommended: `slots: 20` on 3 channels." in sizing.summary()


def test_a_length_that_wastes_nothing_is_found(tmp_path):
    flows = ", ".join(f"{{name: f{n}, cell: a, period: 7}}" for n in range(7))
    spec = tmp_path / "plant.yaml"
    spec.write_text(
        f"{{superframe: {{slots: 8}}, channels: [1], cells: [{{name: a}}], flows: [{flows}]}}"
    )
    document = fbc.size_plant(spec).document()
    today = next(size for size in document["sizes"] if size["slots"] == 8)
    assert (today["verdict"], today["waste"]) == ("impossible", round(1 - 8 / 14, 4))
    assert (document["recommended"]["slots"], document["recommended"]["channels"]) == (14, 1)
