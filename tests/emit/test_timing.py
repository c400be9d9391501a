"""What devices are told of loops, retries and watchdogs, read back by programs."""

from fractions import Fraction

import pytest

from fbc.analysis.diff.devices import device_changes
from fbc.outdir import write_folder
from fbc.tables import cell_checksum, cell_views, station_checksum, station_views
from tests.emit.compilers import LANGUAGES, manual_sample, read_back, run_program
from tests.emit.schedules import press, render
from tests.emit.targets.test_c_samples import RADIO, on_avr
from tests.platforms.rt_wifi.test_headers import RX, TX
from tests.verify.edits import edit

TOLD = {
    "alive": [0, 0, 21, 0, 0, 1, 0, 100],
    "angle": [1, 7, 10, 0, 0, 1, 1, 0],
    "heat": [0, 0, 20, 0, 0, 1, 0, 0],
    "torque": [1, 7, 10, 1, 2, 1, 0, 0],
}
SAMPLE = RADIO + manual_sample("void on_slot_start(")
RUN = "for (now = 0; now < 41; now++) on_slot_start(now);"
LOST = f"#define LOST {1 << 18 | 1 << 28 | 1 << 30}\n"
ENCODER = (
    "7 sample 0;8 6 send;"
    "17 sample 0;18 6 send;20 6 send;"
    "27 sample 0;28 6 send;30 6 send;"
    "37 sample 0;38 6 send;"
)


@pytest.fixture
def cell(tmp_path):
    write_folder(tmp_path, render(press(), ["c", "rtwifi"]))
    return tmp_path / "cells/press"


def test_a_header_has_timing_only_if_one_of_its_flows_needs_it(cell):
    def told(source, *folders):
        return [flow.get("timing") for flow in read_back(source, [*folders, cell])["flows"]]

    assert told("read_cell.c") == list(TOLD.values())
    assert told("read_station.c", cell / "stations/drive") == [TOLD["alive"], TOLD["torque"]]
    assert told("read_station.c", cell / "stations/probe") == [None]


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_manuals_station_samples_on_time_and_retries(language, cell):
    source = f"{LOST}{SAMPLE} int main(void) {{ submit(0, 0); {RUN} return 0; }}\n"
    assert run_program(source, cell / "stations/encoder", language=language) == ENCODER
    source = source.replace("submit(0, 0)", "submit(0, 1)")
    assert run_program(source, cell / "stations/probe", language=language) == "2 6 send;"


def test_the_manuals_station_runs_from_flash(cell):
    said, ram = on_avr(cell / "stations/encoder", LOST + SAMPLE, RUN)
    assert said == ENCODER
    assert ram < 100


@pytest.mark.parametrize(("language", "period"), [("c99", 20), ("c++11", 2**40)])
def test_an_rt_wifi_node_lists_its_own_flows(language, period, tmp_path):
    schedule = edit(press(), "flows", "heat", period=Fraction(period))
    write_folder(tmp_path, render(schedule, ["rtwifi"]))

    def told(node):
        folder = tmp_path / "cells/press/rtwifi/ch6" / node
        return read_back("read_rtwifi.c", [folder], "gcc", language).get("flows")

    alive, angle, heat, torque = told("ap")
    assert angle == {"name": "angle", "sta_id": 1, "type": TX, "timing": TOLD["angle"]}
    assert torque == {"name": "torque", "sta_id": 0, "type": RX, "timing": TOLD["torque"]}
    assert heat["timing"][2] == period
    assert told("stations/drive") == [alive, torque]
    assert told("stations/probe") is None


def checksums(schedule):
    (view,) = cell_views(schedule)
    stations = {each.station.name: station_checksum(each) for each in station_views(view)}
    return {None: cell_checksum(view)} | stations


@pytest.mark.parametrize(
    ("flow", "changes", "flashed"),
    [
        ("angle", {"release": 8}, {None, "encoder"}),
        ("angle", {"retries": 0}, {None, "encoder"}),
        ("angle", {"size": 2}, {None, "encoder"}),
        ("torque", {"processing": 3}, {None, "drive"}),
        ("torque", {"period": Fraction(20)}, {None, "drive"}),
        ("alive", {"watchdog": Fraction(90)}, {None, "drive"}),
        ("heat", {"retries": 1}, {None, "probe"}),
        ("angle", {"loss": Fraction(1, 5), "miss_probability": 0.04}, set()),
        ("heat", {"loss": Fraction(1, 5), "miss_probability": 0.2}, set()),
        ("angle", {"release_asked": 7}, set()),
    ],
)
def test_files_checksums_and_diff_agree_on_who_is_told_something_new(flow, changes, flashed):
    old, new = press(), edit(press(), "flows", flow, **changes)
    assert {name for name, _ in checksums(old).items() - checksums(new).items()} == flashed
    assert {each.station for each in device_changes(old, new) if each.needs_firmware} == flashed
    before, after = (render(each, ["json", "c", "rtwifi"]) for each in (old, new))
    differing = [path for path in before if before[path] != after[path] and "/" in path]
    folders = {path.partition("stations/")[2].partition("/")[0] or None for path in differing}
    assert folders == flashed
    assert len([path for path in differing if path.endswith(".h")]) == 2 * len(flashed)
