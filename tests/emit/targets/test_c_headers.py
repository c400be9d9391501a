"""The C headers are compiled and run, and must say exactly what schedule.json says."""

import json
import re
from dataclasses import replace

import pytest

from fbc.emit.templating.c_text import c_identifier, distinct_identifiers
from fbc.model.diagnostics import InputError
from fbc.outdir import write_folder
from fbc.schedule_json import read_schedule
from tests.emit.compilers import HOSTED, LANGUAGES, compile_with, read_back, refusal_of, run_program
from tests.emit.schedules import ALL_TARGETS, HOSTILE, KEYWORDS, drift, one_cell, press, render
from tests.fleets import ROAD, rerouted, road


def with_delay(schedule, worst_delay):
    return replace(schedule, flows=(replace(schedule.flows[0], worst_delay=worst_delay),))


LONG_ADDRESS = "00:12:4b:00:14:b5:d9:2e"
CASES = {
    "drift": drift(),
    "vehicles": road(rerouted(ROAD, "truck", [1, 2, 3])),
    "timing": press(),
    "no flows": one_cell([], station="idle"),
    "awkward names": one_cell(KEYWORDS + HOSTILE, station="".join(HOSTILE[:7])),
    "long address": one_cell(["a", "b"], station="mote", mac=LONG_ADDRESS),
    "257 flows": one_cell([f"f{number}" for number in range(257)], station="busy"),
    "wide numbers": with_delay(one_cell(["slow"], channels=(70_000, 0), station="s"), 2**40),
}


def written(schedule, folder):
    write_folder(folder, render(schedule, ["c"]))
    return json.loads((folder / "schedule.json").read_bytes())


def text(hexadecimal):
    return bytes.fromhex(hexadecimal).decode()


def crc32(*parts):
    """The manual's recipe, with a CRC that owes nothing to zlib."""
    data = b"".join(p if isinstance(p, bytes) else p.to_bytes(8, "little") for p in parts)
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xEDB88320 if crc & 1 else 0)
    return crc ^ 0xFFFFFFFF


def c_text_bytes(hexadecimal):
    return bytes.fromhex(hexadecimal) + b"\0"


def flow_parts(flow):
    direction = ["uplink", "downlink"].index(flow["direction"])
    return [c_text_bytes(flow["name"]), direction, flow["fragments"], flow["worst_delay"]]


def station_parts(entry):
    return [c_text_bytes(entry["station"]), bytes.fromhex(entry["mac"])]


def assert_flows_match(said, plant, key, owner):
    macs = {each["name"]: each["mac"] for each in plant["stations"]}
    assert [
        (text(f["name"]), text(f["station"]), f["mac"], *flow_parts(f)[1:]) for f in said["flows"]
    ] == sorted(
        (
            flow["name"],
            flow["station"] or "",
            (macs.get(flow["station"]) or "00" * 6).replace(":", ""),
            int(flow["direction"] == "downlink"),
            flow["fragments"],
            flow["worst_delay"],
        )
        for flow in plant["flows"]
        if flow["admitted"] and owner in (flow[key], *flow.get(f"{key}s", ()))
    )
    assert text(said["name"]) == owner
    assert said["timing"] == [plant[k] or 0 for k in ("slots", "slot_time_ns", "fragment_bytes")]


def grants_in(said):
    upkeep = {(each["slot"], each["channel"]): text(each["station"]) for each in said["upkeep"]}
    grants = []
    for index, entry in enumerate(said["table"]):
        slot, column = divmod(index, len(said["channels"]))
        pair = (slot, said["channels"][column])
        if entry == said["own"]:
            grants.append((*pair, None, upkeep.get(pair), "uplink" if pair in upkeep else None))
        elif entry != said["idle"]:
            flow = said["flows"][entry]
            holder = (text(flow["name"]), text(flow["station"]) or None, flow["direction"])
            grants.append((*pair, *holder))
    return sorted(grants, key=lambda grant: grant[:2])


def assert_cell_reads_back(plant, cell, folder, *toolchain):
    said = read_back("read_cell.c", [folder / cell["directory"]], *toolchain)

    assert grants_in(said) == [tuple(grant.values()) for grant in cell["grants"]]
    assert said["channels"] == plant["channels"]
    assert_flows_match(said, plant, "cell", cell["name"])
    recomputed = crc32(
        c_text_bytes(said["name"]),
        *said["timing"],
        len(said["channels"]),
        *said["channels"],
        len(said["flows"]),
        *(part for flow in said["flows"] for part in flow_parts(flow) + station_parts(flow)),
        *said["table"],
        len(said["upkeep"]),
        *(p for g in said["upkeep"] for p in [g["slot"], g["channel"], *station_parts(g)]),
        *(flow["moves"] for flow in said["flows"] if "moves" in flow),
        *(part for flow in said["flows"] for part in flow.get("timing", ())),
    )
    moving = {flow["name"] for flow in plant["flows"] if "cells" in flow}
    assert all(flow.get("moves", 0) == (text(flow["name"]) in moving) for flow in said["flows"])
    assert said["crc32"] == cell["crc32"] == recomputed
    return said


def assert_station_reads_back(plant, station, folder, *toolchain):
    cell = next(cell for cell in plant["cells"] if cell["name"] == station["cell"])
    folders = [folder / station["directory"], folder / cell["directory"]]
    said = read_back("read_station.c", folders, *toolchain)

    names = {index: text(flow["name"]) for index, flow in enumerate(said["flows"])}
    names[said["no_flow"]] = None
    assert [
        (slot, channel, names[flow], station["name"], action)
        for slot, (action, channel, flow) in enumerate(said["table"])
        if action != "sleep"
    ] == [tuple(grant.values()) for grant in cell["grants"] if grant["station"] == station["name"]]
    assert_flows_match(said, plant, "station", station["name"])
    actions = ["sleep", "uplink", "downlink"]
    assert said["crc32"] == crc32(
        *station_parts(said),
        *said["timing"],
        len(said["flows"]),
        *(part for flow in said["flows"] for part in flow_parts(flow)),
        *(part for action, *rest in said["table"] for part in [actions.index(action), *rest]),
        *(part for flow in said["flows"] for part in flow.get("timing", ())),
    )


@pytest.mark.parametrize(("compiler", "language"), HOSTED)
@pytest.mark.parametrize("case", CASES)
def test_headers_read_back_as_schedule_json(case, compiler, language, tmp_path):
    plant = written(CASES[case], tmp_path)
    for cell in plant["cells"]:
        assert_cell_reads_back(plant, cell, tmp_path, compiler, language)
    for station in plant["stations"]:
        assert_station_reads_back(plant, station, tmp_path, compiler, language)


@pytest.mark.parametrize(("flows", "entry_bytes"), [(254, 1), (255, 2), (256, 2)])
def test_the_entry_type_grows_before_an_index_could_pass_for_own(flows, entry_bytes, tmp_path):
    plant = written(one_cell([f"f{number}" for number in range(flows)]), tmp_path)
    assert assert_cell_reads_back(plant, plant["cells"][0], tmp_path)["entry_bytes"] == entry_bytes


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("compiler", ["gcc", "clang", "arm-none-eabi-gcc"])
def test_each_header_compiles_alone_and_unused(compiler, language, tmp_path):
    for case, schedule in CASES.items():
        written(schedule, tmp_path / case)
    headers = sorted(tmp_path.rglob("*.h"))
    assert all(header.read_bytes().isascii() for header in headers)
    users = [tmp_path / f"user{number}.c" for number in range(len(headers))]
    for user, header in zip(users, headers, strict=True):
        user.write_text(f'#include "{header}"\n#include "{header}"\n')
    stricter = ["-Wunused-const-variable", "-Wshadow", "-Wundef", "-ffreestanding"]
    for user in users:
        compile_with(compiler, language, *stricter, "-S", user, "-o", tmp_path / "user.s")


def test_named_indices_point_at_their_flows(tmp_path):
    names = sorted(["loader-1-pose", "Line 3", "Süd", *KEYWORDS])
    written(one_cell(names), tmp_path)
    header = (tmp_path / "cells/cell/fbc_schedule.h").read_text()
    indices = dict(re.findall(r"#define FBC_FLOW_(\w+) (\d+)", header))

    assert indices.pop("COUNT") == str(len(names))
    assert sorted(map(int, indices.values())) == list(range(len(names)))
    for identifier, name in {"LOADER_1_POSE": "loader-1-pose", "SUD": "Süd", "1ST": "1st"}.items():
        assert names[int(indices[identifier])] == name
    assert not any("__" in f"_{identifier}" for identifier in indices)


def test_an_identifier_never_passes_to_another_name():
    assert distinct_identifiers(["a-b", "c"]) == ["A_B", "C"]
    one, other, bystander = distinct_identifiers(["a-b", "a_b", "c"])
    assert bystander == "C"
    assert len({one, other, "A_B"}) == 3
    assert distinct_identifiers(["A B", "a_b", "a-b"])[1:] == [other, one]
    assert c_identifier("南1") != c_identifier("北1")


def test_a_number_too_wide_for_c_is_refused():
    with pytest.raises(InputError, match="cannot hold"):
        render(with_delay(one_cell(["slow"]), 2**64), ["c"])


def test_a_station_header_ignores_the_other_stations():
    schedule = drift()
    portal, south = schedule.cells
    grants = tuple(grant for grant in portal.grants if grant.flow != "pose")
    fewer = replace(
        schedule, cells=(replace(portal, grants=grants), south), flows=schedule.flows[:1]
    )
    path = "cells/portal/stations/fan/fbc_station.h"
    assert render(fewer, ALL_TARGETS)[path] == render(schedule, ALL_TARGETS)[path]


def test_a_long_address_is_read_back_and_a_short_one_beside_it_is_padded(tmp_path):
    schedule = drift()
    loader, *others = schedule.stations
    written(replace(schedule, stations=(replace(loader, mac=LONG_ADDRESS), *others)), tmp_path)
    assert read_schedule(tmp_path).stations[0].mac == LONG_ADDRESS

    portal = tmp_path / "cells/portal"
    said = read_back("read_cell.c", [portal])
    assert {text(row["station"]): row["mac"] for row in said["flows"] + said["upkeep"]} == {
        "loader": "00124b0014b5d92e",
        "fan": "0200000000020000",
        "drill": "02000000abff0000",
    }
    assert read_back("read_station.c", [portal / "stations/fan", portal])["mac"] == "020000000002"


@pytest.mark.parametrize("language", LANGUAGES)
def test_times_do_not_wrap_and_the_slot_time_keeps_its_type(language, tmp_path):
    schedule = one_cell(["a"], station="s")
    frame = replace(schedule.superframe, slots=1000, slot_time_ns=10_000_000)
    written(replace(schedule, superframe=frame), tmp_path)
    for header in tmp_path.rglob("*.h"):
        source = f"""
            #include <inttypes.h>
            #include <stdio.h>
            #include "{header}"
            #if FBC_SUPERFRAME_NS != 10000000000
            #error
            #endif
            int main(void) {{
                unsigned slot = 429;
                printf("%" PRIu64 " %" PRIu64 " %d", FBC_SLOT_START_NS(slot + 1),
                       FBC_SUPERFRAME_NS, FBC_SLOT_TIME_NS);
                return 0;
            }}
        """
        assert run_program(source, tmp_path, language=language) == "4300000000 10000000000 10000000"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("a/cells/portal/fbc_schedule.h", "a/cells/Sud-1f/fbc_schedule.h"),
        ("a/cells/portal/stations/fan/*.h", "a/cells/portal/stations/drill/*.h"),
        ("a/cells/portal/rtwifi/ch1/ap/*sched.h", "a/cells/portal/rtwifi/ch6/ap/*sched.h"),
        ("a/**/ch6/stations/drill/*sched.h", "a/**/ch6/stations/loader/*sched.h"),
        ("a/cells/portal/fbc_schedule.h", "b/cells/cell/stations/st/*.h"),
    ],
)
def test_two_devices_tables_in_one_source_file_are_an_error(first, second, tmp_path):
    write_folder(tmp_path / "a", render(drift(), ["c", "rtwifi"]))
    written(one_cell(["a"], station="s"), tmp_path / "b")
    (first,), (second,) = tmp_path.glob(first), tmp_path.glob(second)
    assert refusal_of(f'#include "{first}"\n#include "{first}"\n') is None
    assert "already includes" in refusal_of(f'#include "{first}"\n#include "{second}"\n')


@pytest.mark.parametrize("rom", [[], ["-DFBC_ROM="]], ids=["pointers", "arrays"])
@pytest.mark.parametrize(("defining", "using"), [("c99", "c++11"), ("c++11", "c99")])
@pytest.mark.parametrize("case", ["drift", "no flows", "awkward names"])
def test_tables_in_an_object_file_of_their_own_read_the_same(case, defining, using, rom, tmp_path):
    station = written(CASES[case], tmp_path)["stations"][0]
    folders = [tmp_path / station["directory"], (tmp_path / station["directory"]).parents[1]]
    source, tables = tmp_path / "tables.c", tmp_path / "tables.o"
    source.write_text('#include "fbc_station.h"\n#include "fbc_schedule.h"\n')
    includes = [f"-I{folder}" for folder in folders]
    compile_with(
        "gcc", defining, *rom, "-DFBC_DEFINE_TABLES", *includes, "-c", source, "-o", tables
    )

    extern = [*rom, "-DFBC_EXTERN_TABLES"]
    for reader in ("read_cell.c", "read_station.c"):
        said = read_back(reader, folders, "gcc", using, *extern, "-x", "none", tables)
        assert said == read_back(reader, folders)
    with pytest.raises(AssertionError, match="undefined reference"):
        read_back("read_station.c", folders, "gcc", using, *extern)
