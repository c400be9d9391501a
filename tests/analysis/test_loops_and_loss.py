"""`explain`, `size` and the summary on timed flows and losses. Advice is followed in the spec."""

import pytest
import yaml

import fbc

HEAD = "superframe: {slots: 40, slot_time: 100us}\nchannels: [1]\ninterference: {hops: 0}\n"
PRESS = f"""{HEAD}
radio: {{loss: 2%}}
cells: [name: a, name: b]
flows:
  - {{name: angle, cell: a, period: 2ms, release: auto, retries: 1}}
  - {{name: force, cell: a, period: 2ms, release: auto, size: 2, reliability: 99%}}
  - {{name: torque, cell: b, direction: downlink, period: 2ms, after: [angle, force],
     processing: 200us, deadline: 1.5ms}}
  - {{name: stop, cell: b, period: 4ms, deadline: 3ms, reliability: 99.999%}}
  - {{name: alive, cell: b, period: 4ms, watchdog: 10ms, retries: 1}}
  - {{name: heat, cell: a, period: 400ms, retries: 1}}
"""


@pytest.fixture
def spec(tmp_path):
    def spec(text, edits=None, **superframe):
        document = yaml.safe_load(text)
        document["superframe"] |= superframe
        for flow in document["flows"]:
            flow |= (edits or {}).get(flow["name"], {})
        document["flows"] = [
            {k: v for k, v in f.items() if v is not None} for f in document["flows"]
        ]
        (path := tmp_path / "plant.yaml").write_text(yaml.safe_dump(document))
        return path

    return spec


def subject(path, name, **more):
    return fbc.explain(path, name, **more).document()["subjects"][0]


def planned(path):
    return {flow["name"]: flow for flow in fbc.check_spec(path).schedule["flows"]}


def test_a_timeline_follows_the_grants_of_each_turn(spec):
    schedule = fbc.check_spec(spec(PRESS)).schedule
    owners = {(g["slot"], g["flow"]) for cell in schedule["cells"] for g in cell["grants"]}
    loop = subject(spec(PRESS), "angle")["loop"]
    assert [turn["release"] - loop["release"] for turn in loop["turns"]] == [0, 20]
    for turn in loop["turns"]:
        steps = {(step["kind"], step["flow"]): step for step in turn["steps"]}
        sent = [steps["uplink", "angle"], steps["uplink", "force"], steps["downlink", "torque"]]
        assert [len(step["tries"]) for step in sent] == [2, 3, 1]
        for step in sent:
            assert all(((turn["release"] + n) % 40, step["flow"]) in owners for n in step["tries"])
            assert step["end"] == step["tries"][-1] + 1
        processing = steps["processing", "torque"]
        assert processing["start"] == max(sent[0]["end"], sent[1]["end"]) == sent[2]["start"] - 2
        assert turn["margin"] == 15 - sent[2]["end"]
    assert loop["margin"] == 15 - planned(spec(PRESS))["torque"]["worst_delay"]


def test_a_long_loop_is_drawn_to_scale_across_the_end_of_the_superframe(spec):
    text = f"""{HEAD}cells: [name: a]\nflows:
      - {{name: up, cell: a, period: 100ms, release: 99.9ms, retries: 1, deadline: 200us}}
      - {{name: down, cell: a, direction: downlink, period: 100ms, after: up, processing: 6ms}}"""
    lines = fbc.explain(spec(text, slots=1000), "down").summary()
    first = next(n for n, line in enumerate(lines) if "sample" in line)
    assert [line.split() for line in lines[first : first + 6]] == [
        ["sample", "up", "0", "|"],
        ["uplink", "up", "0", "200us", "o"],
        ["processing", "down", "200us", "6.2ms", "~" * 30],
        ["downlink", "down", "6.2ms", "6.3ms", "o"],
        ["margin", "up", "200us", "200us", "|"],
        ["margin", "down", "6.3ms", "100ms", "-------->"],
    ]


def test_a_loop_with_many_sensors_is_cut_short_only_in_the_text(spec):
    text = f"""{HEAD}cells: [name: a]\nflows:\n""" + "".join(
        f"  - {{name: s{n}, cell: a, period: 4ms, release: 0}}\n" for n in range(15)
    )
    text += f"  - {{name: act, cell: a, period: 4ms, after: {[f's{n}' for n in range(15)]}}}"
    explanation = fbc.explain(spec(text), "s0")
    assert len(explanation.document()["subjects"][0]["loop"]["flows"]) == 16
    assert "    and 4 more flows, which the JSON format lists" in explanation.summary()
    assert any(line.split()[:2] == ["uplink", "s0"] for line in explanation.summary())


@pytest.mark.parametrize("name", ["angle", "stop", "alive"])
def test_retries_cost_what_is_said_and_the_watchdog_saves_what_is_said(spec, name):
    today, facts = planned(spec(PRESS)), subject(spec(PRESS), name)
    bare = {"retries": None, "reliability": None}
    fewer = planned(spec(PRESS, {name: bare}))[name]["fragments"]
    assert facts["retries_cost"] == today[name]["fragments"] - fewer > 0

    offer = facts["cheaper_watchdog"]
    edits = dict.fromkeys(offer["without_retries"], bare)
    (watched,) = offer["flows"]
    keys = {key: watched[key] for key in ("watchdog", "deadline") if key in watched}
    edits[watched["name"]] = edits.get(watched["name"], {}) | keys
    after = planned(spec(PRESS, edits))
    saved = sum(today[each]["fragments"] - after[each]["fragments"] for each in today)
    assert saved == offer["grants_saved"] > 0
    old, new = today[watched["name"]], after[watched["name"]]
    assert new["trips_per_day"] == watched["trips_per_day"]
    failures = old["miss_probability"] * 86_400 / (old["period"] * 100e-6)
    assert new["trips_per_day"] <= old.get("trips_per_day", failures) * (1 + 1e-9)


def test_a_baseline_does_not_hide_what_retries_cost(spec, tmp_path):
    path = spec(PRESS[: PRESS.index("  - {name: angle")] + PRESS[PRESS.index("  - {name: stop") :])
    fbc.compile_spec(path, tmp_path / "live")
    facts = subject(path, "stop", settings=fbc.Settings(baseline=tmp_path / "live"))
    assert facts["retries_cost"] == facts["cheaper_watchdog"]["grants_saved"] == 3


def test_no_watchdog_is_offered_for_retries_that_cost_nothing(spec):
    explanation = fbc.explain(spec(PRESS), "heat")
    (facts,) = explanation.document()["subjects"]
    assert (facts["retries_cost"], facts["cheaper_watchdog"]) == (0, None)
    assert "fails independently" in "".join(explanation.summary())


@pytest.mark.parametrize(
    ("terms", "kinds"),
    [
        ("period: 10, release: 0, deadline: 1", {"release", "deadline"}),
        ("period: 5, release: auto, retries: 2", {"period", "retries"}),
        ("period: 10, release: auto, size: 2, jitter: 0, deadline: 2", {"releases", "deadline"}),
        ("period: 10, release: 0, watchdog: 11", {"release", "watchdog"}),
        ("period: 10, watchdog: 12", {"watchdog"}),
        ("period: 10, watchdog: 12, deadline: 2", {"watchdog"}),
        ("period: 2, watchdog: 30, retries: 1", {"period"}),
    ],
)
def test_every_remedy_admits_the_flow(spec, terms, kinds):
    text = f"""superframe: {{slots: 20}}\nchannels: [1]\ncells: [name: a]\nflows:
      - {{name: beat, cell: a, period: 10, release: 0, deadline: 1}}
      - {{name: late, cell: a, reward: 1, {terms}}}\n""" + "".join(
        f"      - {{name: at{n}, cell: a, period: 10, release: {n}, deadline: 1}}\n"
        for n in (2, 4, 6, 8)
    )
    remedies = [r for r in subject(spec(text), "late")["remedies"] if r["kind"] != "channels"]
    assert kinds <= {remedy["kind"] for remedy in remedies}
    for remedy in remedies:
        kind, value = remedy.pop("kind"), remedy.pop("value")
        edits = {"late": {"reward" if kind == "required" else kind: value, **remedy}}
        if kind == "releases":
            edits = {name: {"release": value} for name in remedy["flows"]}
        assert planned(spec(text, edits))["late"]["admitted"]


@pytest.mark.parametrize(
    ("first", "second", "lengths"),
    [
        ("period: 14, release: auto", "period: 14", {14, 28, 42, 84, 168}),
        ("period: 21, release: 12", "period: 21", {21, 42, 84, 168}),
        ("period: 42, release: auto", "period: 84", {14, 21, 42}),
    ],
)
def test_every_size_suits_the_timed_flows_and_compiles(spec, first, second, lengths):
    text = f"""superframe: {{slots: 42}}\nchannels: [1]\ncells: [name: a]\nflows:
      - {{name: up, cell: a, retries: 1, {first}}}
      - {{name: down, cell: a, after: up, {second}}}"""
    sizes = fbc.size_plant(spec(text)).document()["sizes"]
    assert {size["slots"] for size in sizes} == lengths
    for size in sizes:
        flows = planned(spec(text, slots=size["slots"])).values()
        assert max(flow["worst_delay"] for flow in flows) == size["worst_delay"]
        needed = sum((flow["size"] + flow["retries"]) / flow["period"] for flow in flows)
        granted = sum(flow["fragments"] for flow in flows) / size["slots"]
        assert size["waste"] == pytest.approx(1 - needed / granted, abs=1e-4)


def test_the_summary_names_the_weak_points_only_where_there_are_any(spec):
    build, flows = fbc.check_spec(spec(PRESS)), planned(spec(PRESS))
    margin = 15 - flows["torque"]["worst_delay"]
    loops = {"count": 1, "timed_flows": 3, "tightest": "torque", "margin": margin}
    assert build.document()["loops"] == loops
    assert build.document()["loss"]["miss_probability"] == flows["torque"]["miss_probability"]
    assert build.summary()[-2:] == [
        f"  loops     1 loop; the thinnest margin is {margin} slots ({margin}00us), for torque",
        "  loss      weakest is torque: 0 retries, "
        "miss probability 0.0216 if losses are independent",
    ]
    plain = fbc.check_spec(
        spec(f"{HEAD}cells: [name: a]\nflows: [{{name: f, cell: a, period: 4ms}}]")
    )
    assert not {"loops", "loss"} & {*plain.document(), *(row.split()[0] for row in plain.summary())}


def test_no_watchdog_is_offered_to_a_flow_that_waits_for_a_slower_one(spec):
    slower = {"angle": {"period": "8ms"}, "force": {"period": "4ms"}, "torque": {"period": "4ms"}}
    assert subject(spec(PRESS, slower), "torque")["cheaper_watchdog"] is None
