"""Options from the spec and from the command line."""

from fractions import Fraction
from pathlib import Path

import pytest

from fbc.model.plant import Options
from tests.reader.reading import BARE, PORTAL

SPEC = BARE + PORTAL
STATED = SPEC + (
    "options: {admission: approx, epsilon: 0.25, placement: packed, effort: 2, targets: [c, c],\n"
    "  templates: tpl, baseline: live/schedule.json, ignore: [flow-rejected]}\n"
)


def test_defaults(folder):
    assert folder.plant(SPEC).options == Options()


def test_the_specs_options_with_paths_beside_it(folder):
    assert folder.plant(STATED).options == Options(
        "approx",
        Fraction(1, 4),
        "packed",
        Fraction(2),
        ("c",),
        folder.path / "tpl",
        folder.path / "live/schedule.json",
        frozenset({"flow-rejected"}),
    )


def test_flags_win_and_their_paths_are_left_alone(folder):
    flags = {"effort": "0.5", "targets": ["json"], "templates": Path("mine"), "require_c1": True}
    plant = folder.plant(STATED, **flags)
    options = plant.options
    assert (options.effort, options.targets) == (Fraction(1, 2), ("json",))
    assert (options.templates, options.require_c1) == (Path("mine"), True)
    assert options.admission == "approx"
    assert "options.admission" in plant.origin.values
    assert "options.effort" not in plant.origin.values


@pytest.mark.parametrize(
    ("key", "value", "says"),
    [
        ("admission", "exhaustiv", "did you mean `exhaustive`"),
        ("epsilon", "1", "below 1"),
        ("effort", "0", "above 0"),
        ("effort", "inf", "above 0"),
        ("targets", ["htm"], "did you mean `html`"),
        ("targets", ["rtwifi"], "platform: rt-wifi"),
        ("ignore", ["flow-rejectd"], "did you mean `flow-rejected`"),
        ("ignore", ["c1-violation"], "only warnings"),
    ],
)
def test_a_flag_is_checked_as_the_spec_is(folder, key, value, says):
    in_spec = folder.error(f"{SPEC}options: {{{key}: {value}}}")
    as_flag = folder.error(SPEC, **{key: value})
    assert (in_spec.position.line, as_flag.position) == (4, None)
    assert all(says in f"{found.message} {found.hint}" for found in (in_spec, as_flag))
