"""report.html, driven in headless Chromium."""

from dataclasses import replace
from fractions import Fraction

import pytest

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


@pytest.fixture
def show(browser, tmp_path):
    """Opens a report. At the end, it must have made no request and logged no error."""
    path = tmp_path / "report.html"
    trouble, pages = [], []

    def show(report, **settings):
        path.write_bytes(report)
        page = browser.new_page(**settings)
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
    assert "Admitted 2 of 3 flows Rejected 1" in verdict
    assert "40.125 85.3% of the bound, 47" in verdict
    assert "Tightest group 29% cells portal and Süd" in verdict
    assert page.locator(".marker .label").all_text_contents() == ["portal", "Süd"]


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
            "all => all.map(r => [...r.cells].slice(-5).map(c => c.textContent))"
        )

    assert last_columns(press())[:4] == [
        ["Release", "Jitter", "Retries", "Miss probability", "Watchdog"],
        ["3.584 ms", "0 ns", "1", "1.0e-2", ""],
        ["3.584 ms", "0 ns", "", "", ""],
        ["", "", "", "", "51.456 ms, survives 2 missed"],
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
    assert page.locator(".marker.fault .label").all_text_contents() == ["a", "b"]
    assert page.locator(".marker .percent").all_text_contents() == ["134%", "134%", "100%"]
    assert page.locator(".links .fault").count() == 1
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


def test_a_vehicles_grants_are_marked_in_each_of_its_cells(show):
    page = show(render_report(road()))
    page.select_option("#cell", label="c")
    titles = page.eval_on_selector_all("#grid td.moves", "all => all.map(td => td.title)")
    assert [title[0] for title in titles] == [*"ccccc", *"bbb"]
    assert titles[-1].endswith("on a route through b, c)")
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
