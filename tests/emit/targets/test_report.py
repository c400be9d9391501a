"""report.html, driven in headless Chromium."""

import json
import math
import re
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest

import fbc
from fbc.emit import render_failure_report, render_report
from fbc.model.codes import Code
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Cell, Flow, Notes, Plant, Superframe
from fbc.model.schedule import Crowding, Grant, Schedule, ScheduledCell, ScheduledFlow
from fbc.model.source import Position, Source
from tests.emit.schedules import HOSTILE, chain, drift, one_cell, press, render
from tests.fleets import ROAD, ROAD_PAIRS, rerouted, road, schedule_with
from tests.tools import require
from tests.verify.edits import edit

LOOPS = """
superframe: {slots: 40, reserved: [0, 21, 22]}
channels: [1]
cells: [{name: a}]
flows:
  - {name: lone, cell: a, period: 40, release: 39, size: 2}
  - {name: left, cell: a, period: 20, release: 18, retries: 1}
  - {name: right, cell: a, period: 20, release: 18}
  - {name: valve, cell: a, direction: downlink, period: 20, after: [left, right],
     processing: 2, deadline: 13}
"""
OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def browser():
    chromium = require("chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=OFFLINE)
        yield launched
        launched.close()


@pytest.fixture(scope="module")
def window(browser):
    """Tests that need no settings of their own share this, which saves starting one each."""
    return browser.new_context()


@pytest.fixture
def show(browser, window, tmp_path):
    """Opens a report. At the end, it must have made no request and logged no error."""
    path = tmp_path / "report.html"
    trouble, pages = [], []

    def show(report, **settings):
        path.write_bytes(report)
        page = browser.new_page(**settings) if settings else window.new_page()
        pages.append(page)
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on(
            "request", lambda request: request.url == path.as_uri() or trouble.append(request.url)
        )
        page.goto(path.as_uri())
        return page

    yield show
    for page in pages:
        page.close()
    assert trouble == []


def flow_names(page):
    return page.locator("#flows tbody td:first-child").all_text_contents()


def marked(page, selector):
    titles = page.locator(f".marker{selector} title").all_text_contents()
    return [title.rpartition(": ")[0] for title in titles]


def failure(names=("a", "b", "c"), *, proven=True, text="too full"):
    near = [(1,), (0, 2), (1,)]
    cells = tuple(Cell(name, f"c{n}", near[n], notes=Notes(text)) for n, name in enumerate(names))
    flows = tuple(Flow(f"{name}!", n, Fraction(1), 2 - n // 2) for n, name in enumerate(names))
    plant = Plant(Superframe(2, (1, 2, 3)), cells, flows=flows, name=text)
    crowding = [Crowding(4, names[:2], 8), Crowding(4, names[:2], 8), Crowding(2, names[1:], 6)]
    error = Diagnostic(
        Code("c1-violation", "error", "", ""),
        text,
        Position(Source("/home/somebody/plant.yaml"), 12),
        hint=text,
        details=(text,),
        data={"cells": list(names[:2]), "proven": proven},
    )
    return render_failure_report(plant, crowding, [error])


def test_the_report_is_the_html_target():
    assert render(drift(), ["html"])["report.html"] == render_report(drift())


def test_the_verdict_and_map_need_no_script(show):
    page = show(render_report(drift()), java_script_enabled=False)
    verdict = " ".join(page.inner_text("#verdict").split())
    assert "Admitted 2 of 3 flows: see the 1 rejected" in verdict
    assert "40.125 85.3% of the bound, 47" in verdict
    assert "Tightest group 29% cells portal and Süd" in verdict
    assert page.locator("#labels text").all_text_contents() == ["portal", "Süd"]


def test_the_grid_shows_exactly_the_grants_of_the_chosen_cell_and_its_neighbours(show):
    schedule = chain(7, 4, slots=70)
    page = show(render_report(schedule))
    for choose, shown in [
        (lambda: page.locator(".marker .body").nth(0).click(force=True), range(3)),
        (lambda: page.select_option("#cell", label="c5"), range(3, 7)),
    ]:
        choose()
        titles = page.eval_on_selector_all("#grid td.up", "all => all.map(td => td.title)")
        assert sorted(title.partition(" (")[0] for title in titles) == sorted(
            f"c{cell}, slot {grant.slot}, channel {grant.channel}: {grant.flow}"
            for cell in shown
            for grant in schedule.cells[cell].grants
        )


def test_hover_and_keyboard_name_the_flow(show):
    page = show(render_report(drift()))
    page.locator("#grid td.down").hover()
    assert "speed (downlink to fan, 1 grant, worst delay 3.072 ms)" in page.inner_text("#readout")

    page.check("#unfold")
    page.focus("#cell")
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowDown")
    assert "slot 0, channel 6: pose" in page.inner_text("#readout")
    page.keyboard.press("ArrowRight")
    assert "the cell's own" in page.inner_text("#readout")

    page.locator(".marker").first.focus()
    page.keyboard.press("ArrowRight")
    assert page.inner_text("#cell-name") == "Süd"
    assert page.locator("#grid td.taken").count() == 7


def test_without_a_common_clock_a_neighbour_holds_whole_channels(show):
    page = show(render_report(replace(drift(), synchronised=False)))
    page.check("#unfold")
    page.select_option("#cell", label="Süd")
    assert page.locator("#grid td.taken").count() == 2 * 8


def test_flows_can_be_searched_filtered_and_sorted(show):
    page = show(render_report(drift()))
    page.fill("#search", "LOADER up")
    assert flow_names(page) == ["pose"]
    assert page.get_attribute(".meter", "title") == "75% used"
    page.click("#see-rejected")
    assert flow_names(page) == ["camera"]
    assert "no room" in page.inner_text("#flows")

    page.select_option("#status", "")
    for order in (["camera", "pose", "speed"], ["pose", "camera", "speed"]):
        page.click("#flows th >> text=Reward")
        assert flow_names(page) == order


def test_timing_and_loss_have_columns_only_where_flows_have_them(show):
    def last_columns(schedule):
        rows = show(render(schedule, ["html"])["report.html"]).locator("#flows tr")
        return rows.evaluate_all(
            "all => all.map(r => [...r.cells].slice(-6).map(c => c.textContent))"
        )

    assert last_columns(press())[:4] == [
        ["Release", "Jitter", "Retries", "Miss probability", "Watchdog", "Misses survived"],
        ["3.584 ms", "0", "1", "1.0e-2", "", ""],
        ["3.584 ms", "0", "", "", "", ""],
        ["", "", "", "", "51.456 ms", "2"],
    ]
    assert "Retries" not in last_columns(drift())[0]


def test_a_flow_leads_to_its_grants_however_long_the_superframe(show):
    flow = ScheduledFlow(
        "late", "a", admitted=True, period=Fraction(65535), fragments=1, worst_delay=65536
    )
    cell = ScheduledCell("a", "a", (Grant(65534, 1, "late", None, "uplink"),))
    page = show(render_report(Schedule(Superframe(65535, (1,)), (cell,), flows=(flow,))))
    page.click("#flows >> text=late")
    assert "slot 65534, channel 1: late" in page.inner_text("#readout")


def test_hostile_text_stays_text(show):
    nasty = "".join(HOSTILE)
    schedule = one_cell(HOSTILE, station=nasty)
    cell = replace(schedule.cells[0], name=nasty, notes=Notes(nasty))
    flows = tuple(replace(flow, cell=nasty, reason=nasty) for flow in schedule.flows)
    planned = show(render_report(replace(schedule, name=nasty, cells=(cell,), flows=flows)))
    failed = show(failure((nasty, "<img src=x>", '"><b>'), text=nasty))

    assert flow_names(planned) == HOSTILE
    for page in (planned, failed):
        assert page.text_content("h1") == page.text_content("#cell-name") == nasty
        assert page.evaluate("[window.hacked, document.scripts.length]") == [None, 2]
        assert page.locator("img").count() == 0


def test_a_failed_build_marks_the_overloaded_group(show):
    report = failure()
    page = show(report)
    assert "cannot fit" in page.inner_text("#verdict")
    assert "plant.yaml:12; proved impossible" in page.inner_text("#findings")
    assert marked(page, ".fault") == ["a", "b"]
    assert page.locator(".marker .percent").all_text_contents() == ["134%", "134%", "100%"]
    assert page.locator("#links .fault").count() == 1
    assert "8 of 6: 2 too many" in page.inner_text("#groups")
    assert b"somebody" not in report


def shares(page):
    return page.eval_on_selector_all(
        "#groups li:first-child .bar span", "all => all.map(s => s.title)"
    )


def test_a_vehicle_counts_once_in_a_group(show):
    page = show(render_report(road()))
    assert "2 vehicles" in page.inner_text(".facts")
    assert "Admitted 4 of 4 flows" in " ".join(page.inner_text("#verdict").split())
    assert "25% cells c and d, with truck and cart" in " ".join(page.inner_text("#verdict").split())
    assert shares(page) == ["d: 1", "2 vehicles: 5"]


def test_a_vehicles_grants_are_drawn_once_and_marked_in_its_other_cells(show):
    page = show(render_report(road()))
    page.select_option("#cell", label="c")
    titles = page.eval_on_selector_all("#grid td.moves", "all => all.map(td => td.title)")
    assert [title[0] for title in titles] == [*"ccccc"]
    assert any(title.endswith("on a route through b, c)") for title in titles)
    page.check("#unfold")
    again = page.eval_on_selector_all("#grid td.again", "all => all.map(td => td.title)")
    assert [title[0] for title in again] == [*"bbb"]
    assert "the grants of 2 vehicles" in page.inner_text("#cell-summary")


@pytest.mark.parametrize(("route", "shown"), [([0, 2], "a, far"), (range(5), "all 5 cells")])
def test_a_vehicles_flow_has_one_row_which_any_of_its_cells_finds(show, route, shown):
    plant = edit(rerouted(ROAD, "truck", route), "cells", "c", name="far")
    page = show(render_report(road(plant)))
    page.fill("#search", "far truck")
    assert flow_names(page) == ["pose", "drive"]
    assert page.locator("#flows .route").all_text_contents() == [shown] * 2


def test_a_vehicles_name_and_route_stay_text(show):
    plant = edit(ROAD, "stations", "truck", name="<img src=x>")
    plant = edit(edit(plant, "stations", "pump", name="constructor"), "cells", "b", name="<img>")
    schedule = schedule_with(plant, ROAD_PAIRS)
    crowding = Crowding(3, ("<img>",), 3, ("<img src=x>",))
    page = show(render_report(edit(schedule, "cells", "<img>", crowding=crowding)))
    assert page.locator("#flows .route").all_text_contents() == ["<img>, c", "<img>, c", "c, e"]
    page.select_option("#vehicle", "<img src=x>")
    assert page.inner_text("#route-summary").startswith("<img src=x> holds 3 grants")
    assert "cell <img>, with <img src=x>" in page.inner_text("#groups")
    assert page.locator("img").count() == 0


@pytest.mark.parametrize(
    ("truck", "expected"), [(3, ["a: 1", "truck: 3"]), (4, ["cells and vehicles: 5"])]
)
def test_a_failed_build_divides_a_bar_only_if_it_knows_the_vehicles_part(show, truck, expected):
    plant = rerouted(ROAD, "truck", [0, 1])
    crowding = [Crowding(load, ("a", "b"), 1 + truck, ("truck",)) for load in (1 + truck, truck)]
    crowding += [Crowding(load, (name,), load) for name, load in (("c", 0), ("d", 1), ("e", 0))]
    assert shares(show(render_failure_report(plant, crowding, []))) == expected


def test_only_a_proof_is_called_impossible():
    report = failure(proven=False)
    assert b"cannot fit" not in report
    assert b"not proved impossible" in report


def test_dark_on_screen_and_light_in_print(show):
    page = show(render_report(one_cell([])), color_scheme="dark")
    brightness = "Number(getComputedStyle(document.body).color.match(/[0-9]+/)[0])"
    assert page.evaluate(brightness) > 200
    page.emulate_media(media="print")
    assert page.evaluate(brightness) < 50


def test_a_large_plant_stays_small_and_draws_only_what_is_shown(show):
    report = render_report(chain(200, 50))
    assert len(report) < 5_000_000
    page = show(report)
    assert page.evaluate("document.querySelectorAll('*').length") < 10_000
    page.click("#more")
    assert page.inner_text("#flow-count") == "Showing 300 of 10,000 flows."
    page.fill("#search", "flow-199-49")
    assert flow_names(page) == ["flow-199-49"]


def checked(spec, folder):
    """The report of a spec, whether or not it fits."""
    report = folder / "checked.html"
    with suppress(fbc.RefusedError):
        fbc.check_spec(spec, report=report)
    return report.read_bytes()


def test_a_chosen_vehicle_shows_its_route_and_what_it_blocks(show):
    page = show(render_report(road()))
    for station in (each for each in ROAD.stations if each.cells):
        page.select_option("#vehicle", station.name)
        heard = {other for cell in station.cells for other in ROAD.cells[cell].neighbours}
        for selector, cells in {
            ".on-route": station.cells,
            ".blocked": heard - {*station.cells},
        }.items():
            assert marked(page, selector) == [ROAD.cells[cell].name for cell in sorted(cells)]
    page.select_option("#vehicle", "")
    assert marked(page, ":is(.on-route, .blocked)") == []


def test_arrows_run_from_each_clock_to_the_cell_that_follows_it():
    schedule = edit(
        edit(chain(3, 1), "cells", "c0", clock_from="c1"), "cells", "c2", clock_from="c1"
    )
    assert re.findall(r'class="(onward|back)"><title>(.*?)<', render_report(schedule).decode()) == [
        ("back", "c0 takes its time from c1"),
        ("onward", "c2 takes its time from c1"),
    ]


def test_a_dense_floor_has_few_lines_and_legible_labels_on_any_screen(show):
    spots = {f"bay-{x}-{y}": (Fraction(x), Fraction(y)) for x in range(10) for y in range(6)}
    near = {a: [b for b in spots if 0 < math.dist(spots[a], spots[b]) < 3] for a in spots}
    cells = tuple(ScheduledCell(a, a, (), tuple(near[a]), position=spots[a]) for a in spots)
    page = show(render_report(Schedule(Superframe(4, (1,)), cells)))
    assert page.locator("#links path").count() == 9 * 6 + 10 * 5
    for width, least in ((1280, 60), (390, 1)):
        page.set_viewport_size({"width": width, "height": 800})
        page.select_option("#cell", label="bay-4-3")
        assert page.locator("#spokes path").count() == len(near["bay-4-3"])
        boxes = page.eval_on_selector_all(
            "#labels text:not(.crowded-out)",
            "all => all.map(text => text.getBoundingClientRect().toJSON())",
        )
        assert len(boxes) >= least
        assert min(box["height"] for box in boxes) >= 11
        for a, b in combinations(boxes, 2):
            assert abs(a["x"] - b["x"]) >= a["width"] or abs(a["y"] - b["y"]) >= a["height"] - 1
        assert page.evaluate("document.documentElement.scrollWidth") == width


def test_the_grid_has_an_axis_in_time_a_letter_for_each_flow_and_no_empty_rows(show):
    schedule = press()
    page = show(render_report(replace(schedule, superframe=schedule.superframe.widened(2))))
    ticks = page.locator("#grid .time th").all_text_contents()
    assert ticks == ["time", "0", "2.56 ms", "5.12 ms", "7.68 ms"]
    key = dict(
        page.eval_on_selector_all(
            "#key li", "all => all.map(li => [...li.childNodes].map(n => n.textContent))"
        )
    )
    row = page.locator("#grid td").all_text_contents()
    assert len(row) == 20
    assert {slot: key[sign] for slot, sign in enumerate(row) if sign} == {
        grant.slot: grant.flow for grant in schedule.cells[0].grants
    }
    page.check("#unfold")
    assert page.locator("#grid td").count() == 3 * 20


def test_each_loops_timeline_is_the_turn_that_explain_finds_tightest(show, tmp_path):
    spec = tmp_path / "loops.yaml"
    spec.write_text(LOOPS)
    page = show(checked(spec, tmp_path))
    for number, name in enumerate(["valve", "lone"]):
        page.select_option("#loop", index=number)
        turns = fbc.explain(spec, name).document()["subjects"][0]["loop"]["turns"]
        steps = min(turns, key=lambda turn: turn["margin"])["steps"]
        rows = page.eval_on_selector_all(
            "#timeline li:not(.axis, .sample)",
            """all => all.map(li => [
                li.querySelector('.what').textContent,
                li.querySelector('.when').textContent.match(/[0-9]+/g).map(Number),
                li.querySelectorAll('.try, .retry').length])""",
        )
        assert rows == [
            [
                f"{step['kind']} {step['flow']}",
                [
                    step["end"] - step["start"] if step["kind"] == "margin" else step["start"],
                    step["end"],
                ],
                len(step.get("tries", ())),
            ]
            for step in steps
            if step["kind"] != "sample"
        ]


def test_a_refusal_shows_the_map_and_then_one_drawn_finding_for_a_stretch(show, tmp_path):
    spec = tmp_path / "full.yaml"
    cells = [{"name": f"c{n}", "load": 9 if n == 5 else 6} for n in range(12)]
    plant = {"superframe": {"slots": 10}, "channels": [1], "interference": {"hops": 1}}
    spec.write_text(json.dumps(plant | {"cells": cells}))
    page = show(checked(spec, tmp_path))
    sections = page.eval_on_selector_all("section", "all => all.map(each => each.id)")
    assert sections[:3] == ["verdict", "map-section", "findings"]
    assert marked(page, ".worst") == ["c4", "c5", "c6"]
    assert [page.locator(each).count() for each in ("#findings details", "#groups li", "pre")] == [
        1,
        2,
        0,
    ]
    assert page.locator(".chart li > b").all_text_contents() == ["6", "9", "15 of 10: 5 too many"]
    assert "Proved impossible" in page.inner_text("#findings")
    assert "add 1 channel" in page.inner_text("#mends")


def test_a_loop_that_is_too_long_is_drawn_against_its_deadline(tmp_path):
    spec = tmp_path / "long.yaml"
    spec.write_text(LOOPS.replace("processing: 2", "processing: 12"))
    # Two tries, the processing and one try take 15 slots, against a deadline of 13.
    assert b"2 slots too late" in checked(spec, tmp_path)
