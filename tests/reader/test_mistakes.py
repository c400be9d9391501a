"""One mistake gives one error that says how to mend it, and one run finds them all."""

import pytest
import yaml

from fbc.platforms import PLATFORMS
from tests.reader.reading import BARE, PORTAL, flow_spec, lines, marked

STARTER = PLATFORMS["generic"].starter()
SYNTAX = [
    ("period: 20ms", "period:20ms", "write `period: "),
    ("period: 20ms", "period = 20ms", "write `period: "),
    ("    period: 20ms", "     period: 20ms", "column 6"),
    ("    period: 20ms", "   period: 20ms", "column 4"),
    ("    period: 20ms", "\tperiod: 20ms", "tab"),
    ("  - name: robot-command", "  -name: robot-command", "space is missing"),
    ("[1, 6, 11]", "[1, 6, 11", "`[` is not closed"),
    ("cell: intake}", "cell: intake", "`{` is not closed"),
    ("conveyor, cell", "conveyor cell", "comma"),
    ("my-plant", '"my-plant', "quote"),
    ("my-plant", "Plant: north", "quotes"),
    ("my-plant", "@north", "quotes"),
    ("my-plant", '"C:\\plants"', "backslash"),
    ("my-plant", "my\x07plant", "U+0007"),
    ("my-plant", "*north", "no anchor"),
    ("my-plant", "!!python/object/apply:os.getcwd []", "`!!python/object"),
    ("my-plant", "{{ plant }}", "quotes"),
    ("period: 20ms", "period: &io.fast 20ms", "an anchor's name may hold only"),
    ("period: 20ms", "period: *io/fast", "`*io_fast`"),
    ("{name: conveyor,", "&band.ü {name: conveyor,", "`&band__`"),
    ("my-plant", '"my-plant\nx-pipe: 5"', "swallows 'x-pipe: 5\"'"),
    ("name: intake", 'name: "intake\n  - name: 5"', "swallows '- name: 5"),
    ("format:", "```yaml\nformat:", "Markdown"),
    ("flows:", "flows", "no `:`"),
    ("stations:", "---\nstations:", "second YAML document"),
    ("stations:", "<<<<<<< HEAD\nstations:", "merge conflict"),
]
OTHERS = [
    ("period: 20ms", "perod: 20ms", "did you mean `period`"),
    ("period: 20ms", "interval: 20ms", "did you mean `period`"),
    ("period: 20ms", "period_ms: 20", "did you mean `period: 20ms`"),
    ("size: 32B", "szie: 32B", "did you mean `size`"),
    ("size: 32B", "colour: red", "start your own with `x-`"),
    ("superframe:", "Superframe:", "did you mean `superframe`"),
    ("cells: ", "cell: ", "did you mean `cells`"),
    ("channels:", "  channels:", "top level"),
    ("  fragment_size", "fragment_size", "under `superframe`"),
    ("{name: conveyor,", "{name:conveyor,", "`name: conveyor`"),
    ("    station: conveyor", "  - station: conveyor", "dash"),
    ("  - name: robot-command", "    name: robot-command", "put `- ` before it"),
    ("  - name: packing", "  - packing", "`name: packing`"),
    ("  - name: packing", "  - packing: {load: 1}", "`name: packing`"),
    ("  - name: packing", "  - {name: packing, neighbours: intake}", "`[intake]`"),
    ("cell: intake}", "cell: intake, description: long, fast}", "put text in quotes"),
    ("  - name: packing", "  - inclde: cells.csv", "did you mean `include`"),
    ("  # - include", "  - {name: a, cell: intake, period: 2,5ms} #", "decimals with a point"),
    ("[1, 6, 11]", "[1 6 11]", "commas"),
    ("station: conveyor", "cell: conveyor", "is a station"),
    ("hops: 1 ", "hops: 1m ", "without a unit"),
    ("format: 2", "format: 3\nnovelty: true", "needs a newer fbc"),
]


def check_slip(folder, right, wrong, says):
    found = folder.error(STARTER.replace(right, wrong, 1))
    assert found.position.line == STARTER[: STARTER.index(right)].count("\n") + 1
    assert says in f"{found.message} {found.hint}"
    return found


@pytest.mark.parametrize(("right", "wrong", "says"), SYNTAX)
@pytest.mark.parametrize("libyaml", [True, False])
def test_slips_of_syntax(folder, monkeypatch, right, wrong, says, libyaml):
    if not libyaml:
        monkeypatch.delattr(yaml, "CBaseLoader", raising=False)
    assert check_slip(folder, right, wrong, says).code == "yaml-syntax"


@pytest.mark.parametrize(("right", "wrong", "says"), OTHERS)
def test_slips_of_shape(folder, right, wrong, says):
    check_slip(folder, right, wrong, says)


def test_unrelated_mistakes_come_in_one_run_in_order(folder):
    spec = STARTER
    for right, wrong in [
        ("slots: 40", "slots: true"),
        ("cell: packing", "cell: pakcing"),
        ("period: 20ms", "perod: 20ms"),
        ("deadline: 8ms", "deadline: 8"),
        ("reward: 10", "reward: .nan"),
    ]:
        spec = spec.replace(right, wrong)
    assert list(map(marked, folder.errors(spec))) == ["true", "pakcing", "perod", "8", ".nan"]


@pytest.mark.parametrize(
    ("spec", "places"),
    [
        (flow_spec("period: 1") + "flows: []\n", [6, 4]),
        (flow_spec("period: 1,\n     period: 2"), [6, 5]),
        (BARE + "cells:\n- name: a\n  neighbours: []\n  neighbors: []\n", [6, 5]),
    ],
)
def test_a_key_given_twice_cites_both_lines(folder, spec, places):
    found = folder.error(spec)
    assert (found.code, lines(found)) == ("duplicate-key", places)


MERGING = f"""\
x-a: &a {{period: 5, size: 2}}
x-b: &b {{period: 6, spare: 1, cell: portal}}
{BARE}{PORTAL}flows:
- {{name: f, size: 3, <<: [*a, *b]}}
- {{<<: [*b, *a], name: g, size: 4}}
"""


def test_merges_follow_yaml(folder):
    expected = [(flow["period"], flow["size"]) for flow in yaml.safe_load(MERGING)["flows"]]
    assert [(flow.period, flow.size) for flow in folder.plant(MERGING).flows] == expected


def test_a_mistake_under_an_anchor_is_reported_once_where_it_stands(folder):
    found = folder.error(MERGING.replace("spare: 1", "spare: x"))
    assert (lines(found), marked(found)) == ([2], "x")


def test_a_merge_that_fails_is_not_followed_by_missing_keys(folder):
    assert folder.error(MERGING.replace("[*a, *b]", "*c")).code == "yaml-syntax"
    assert folder.error(MERGING.replace("[*a, *b]", "a")).code == "yaml-syntax"


def test_thousands_of_like_errors_are_counted(folder):
    flows = "".join(f"- {{name: f{n}, cell: portal, period: 0}}\n" for n in range(3000))
    *listed, summary = folder.errors(f"{BARE}{PORTAL}flows:\n{flows}")
    assert len(listed) + summary.data["unlisted"] == 3000
    assert len(listed) == 100


def test_empty_sections_are_no_mistake(folder):
    spec = f"---\n{BARE}{PORTAL}interference:\nstations:\nflows:\noptions:\n---\n"
    assert folder.plant(spec) == folder.plant(BARE + PORTAL)


@pytest.mark.parametrize("line", ["\t", "  \t ", "\t\t# a remark"])
@pytest.mark.parametrize("libyaml", [True, False])
def test_a_line_of_tabs_is_blank_wherever_it_stands(folder, monkeypatch, line, libyaml):
    if not libyaml:
        monkeypatch.delattr(yaml, "CBaseLoader", raising=False)
    assert folder.plant(f"{line}\n" + STARTER.replace("\n", f"\n{line}\n")) == folder.plant(STARTER)


@pytest.mark.parametrize(
    "text", ["|\n    a\n    \t\n    b\n", '"gate\n    note: keep clear\n    - item: one"\n']
)
def test_text_on_several_lines_is_kept(folder, text):
    spec = f"{BARE}cells:\n- name: a\n  description: {text}"
    expected = yaml.safe_load(spec)["cells"][0]["description"]
    assert folder.plant(spec).cells[0].notes.description == expected


def test_spare_is_not_offered_for_retries(folder):
    assert folder.error(flow_spec("period: 1, retry: 2")).hint == "did you mean `retries`?"
