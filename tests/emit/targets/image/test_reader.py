"""The C reader, on this machine and on small processors."""

import json
import subprocess
from pathlib import Path

import pytest

from fbc.outdir import write_folder
from fbc.schedule_json import read_schedule
from tests.emit.compilers import SOURCES, WARNINGS
from tests.emit.processors import (
    ATMEGA328P,
    CORTEX_M0,
    HOST,
    Processor,
    output_of,
    rows_printed,
    sizes_of,
)
from tests.emit.schedules import render
from tests.emit.targets.image import manual
from tests.emit.targets.image.plants import (
    SCHEDULES,
    STORED,
    files_of,
    images_in,
    lone_grant,
    rows_by_folder,
)
from tests.tools import require_library

RUNTIME = Path(__file__).parents[4] / "templates/image"
READER = [f"-I{RUNTIME}", RUNTIME / "fbc_table.c"]
SMALL = {"cortex-m0": CORTEX_M0, "atmega328p": ATMEGA328P}
NOT_AN_IMAGE, UNKNOWN_VERSION, WRONG_SIZE, DAMAGED, INCONSISTENT = range(1, 6)


def read(images, folder, processor=HOST, *flags):
    """The rows that the reader prints for each image."""
    lines = (f"IMAGE({', '.join(map(str, [0, *image]))})\n" for image in images)
    (folder / "images.inc").write_text("".join(lines))
    each = []
    for row in rows_printed(processor, folder, *flags, SOURCES / "print_images.c", *READER):
        each += [[]] if row[0] == "O" else []
        each[-1].append(row)
    return each


def refused(reason):
    return [("O", reason, 0, 0, 0)]


def portal():
    """A base station with two radios, flows, upkeep and grants of its own."""
    return files_of("rt-wifi")["cells/portal/table.bin"]


@pytest.mark.parametrize(
    "processor",
    [HOST, Processor("clang -x c++ -std=c++11"), *SMALL.values()],
    ids=["c99", "c++11", *SMALL],
)
def test_the_reader_gives_back_schedule_json(processor, tmp_path):
    images, expected = [portal()[:-1] + b"?"], [refused(DAMAGED)]
    for files in map(files_of, SCHEDULES):
        rows = rows_by_folder(files)
        images += [images_in(files)[folder] for folder in rows]
        expected += rows.values()
    assert read(images, tmp_path, processor) == expected


def test_stored_images_still_read_as_their_schedules_say(tmp_path):
    stored = sorted(STORED.glob("*/*.bin"))
    assert len(stored) == 4
    for file, rows in zip(stored, read(map(Path.read_bytes, stored), tmp_path), strict=True):
        files = render(read_schedule(file.with_name("schedule.json")), ["image", "c"])
        (folder,) = [folder for folder in images_in(files) if Path(folder).name == file.stem]
        assert rows == rows_by_folder(files)[folder]
        assert file.read_bytes() == images_in(files)[folder], "devices would need new images"


def test_an_avr_also_reads_an_image_in_ram(tmp_path):
    expected = rows_by_folder(files_of("rt-wifi"))["cells/portal"]
    assert read([portal()], tmp_path, ATMEGA328P, "-DFROM_RAM") == [expected]


@pytest.mark.parametrize("processor", SMALL)
def test_the_headers_give_back_schedule_json(processor, tmp_path):
    files = files_of("rt-wifi")
    write_folder(tmp_path, files)
    plant = json.loads(files["schedule.json"])
    cell, delays = plant["cells"][0], {f["name"]: f.get("worst_delay") for f in plant["flows"]}

    def row(letter, grant):
        name = grant["flow"]
        flow = (grant["direction"] == "downlink", delays[name], *name.encode()) if name else ()
        return (letter, grant["slot"], grant["channel"], *flow)

    folders = [
        f"-I{tmp_path / f}" for f in ("runtime", "cells/portal", "cells/portal/stations/fan")
    ]
    rom = ["-DFBC_ROM=__flash"] if processor == "atmega328p" else []
    assert rows_printed(
        SMALL[processor], tmp_path, *folders, *rom, SOURCES / "print_headers.c"
    ) == [
        ("C", cell["crc32"], plant["slots"], plant["slots"] * plant["slot_time_ns"]),
        *(row("G", grant) for grant in cell["grants"]),
        *(row("S", grant) for grant in cell["grants"] if grant["station"] == "fan"),
    ]


@pytest.mark.parametrize("level", ["-O0", "-Os", "-O3"])
@pytest.mark.parametrize("compiler", ["arm-none-eabi-gcc", "clang --target=thumbv6m-none-eabi"])
def test_on_a_cortex_m0_the_reader_calls_no_library(compiler, level, tmp_path):
    flags = ["-mcpu=cortex-m0", "-mthumb", level, *WARNINGS]
    output_of(compiler, *flags, "-c", *READER, "-o", tmp_path / "reader.o")
    assert output_of("nm --undefined-only", tmp_path / "reader.o") == ""


def test_on_a_cortex_m0_the_reader_is_small(tmp_path):
    output_of(CORTEX_M0.compiler, "-c", *READER, "-o", tmp_path / "reader.o")
    flash, ram = sizes_of(tmp_path / "reader.o")
    assert flash < 1500
    assert ram == 0


def test_one_grant_in_800_slots_runs_from_an_avrs_flash_as_the_manual_says(tmp_path):
    image = render(lone_grant(retries=2), ["image"])["cells/cell/stations/st/table.bin"]
    (tmp_path / "table.bin").write_bytes(image)
    subprocess.run(manual.sample("od -An"), shell=True, check=True, cwd=tmp_path)
    (tmp_path / "main.c").write_text(f"""#include "console.h"
        #define serves(station) 1
        #define stay_silent() (void)0
        #define send_on(channel) put('S'), number(slot), number(channel), end_row()
        #define listen_on(channel) put('L'), end_row()
        {manual.sample("int start(")}
        static void run(void)
        {{
            if (start() == 0)
                for (unsigned slot = 0; slot < fbc_table_slots(&table); slot++)
                    on_slot(slot, 0);
        }}\n""")
    assert rows_printed(ATMEGA328P, tmp_path, tmp_path / "main.c", *READER) == [("S", 799, 6)]
    assert len(image) < 128
    assert sizes_of(tmp_path / "program")[1] < 10


def test_the_manuals_switch_comes_at_the_superframe_named(tmp_path):
    def array(schedule, folder="cells/cell/stations/st"):
        return ", ".join(map(str, render(schedule, ["image"])[f"{folder}/table.bin"]))

    (tmp_path / "main.c").write_text(f"""#include "console.h"
        #define mask_slot_interrupt()
        #define unmask_slot_interrupt()
        #define LOAD(image, size, at) number(load_table(image, size, 0x1b0ecf0b, at) != 0)
        {manual.sample("int load_table(")}
        static const uint8_t first[] = {{{array(lone_grant(5))}}};
        static const uint8_t second[] = {{{array(lone_grant(9))}}};
        static const uint8_t foreign[] = {{{array(lone_grant(7), "cells/cell")}}};
        static void run(void)
        {{
            put('L'), LOAD(first, sizeof first, 0xFFFFFFF0), end_row();
            on_superframe(0xFFFFFFFD);
            put('L'), LOAD(second, sizeof second, 1), LOAD(foreign, sizeof foreign, 0);
            LOAD(first, sizeof first - 1, 0), end_row(), put('S');
            for (uint32_t superframe = 0xFFFFFFFE; superframe != 3; superframe++)
                on_superframe(superframe), number(fbc_table_slots(&live));
            end_row();
        }}\n""")
    rows = rows_printed(HOST, tmp_path, tmp_path / "main.c", *READER)
    assert rows == [("L", 0), ("L", 0, 1, 1), ("S", 5, 5, 5, 9, 9)]


def test_a_damaged_or_truncated_image_is_refused(tmp_path):
    image = files_of("one grant")["cells/cell/table.bin"]
    reasons = [NOT_AN_IMAGE] * 4 + [UNKNOWN_VERSION] + [DAMAGED] * 3 + [WRONG_SIZE] * 4
    cases = {image[:size]: WRONG_SIZE if size > 4 else NOT_AN_IMAGE for size in range(len(image))}
    for at, byte in enumerate(image):
        flipped = image[:at] + bytes([byte ^ 1 << at % 8]) + image[at + 1 :]
        cases[flipped] = reasons[at] if at < len(reasons) else DAMAGED
    cases |= {image + rest: WRONG_SIZE for rest in (b"\0", b"\n", b"\xff\xfe\xff", image)}
    assert read(cases, tmp_path) == [refused(reason) for reason in cases.values()]


def edited(image, kind, index, **fields):
    records = manual.decode(image)
    records[kind][index] |= fields
    return manual.encode(records)


def test_an_inconsistent_image_is_refused_though_its_crc_is_right(tmp_path):
    base, station = portal(), files_of("loop")["cells/cell/stations/st/table.bin"]
    silent = files_of("rt-wifi")["cells/Sud-1f/table.bin"]
    mote = files_of("tsch")["cells/tanks/table.bin"]
    links = manual.decode(base)["link"]
    twins, crowd = manual.decode(base), manual.decode(silent)
    for record in twins["radio"] + twins["grant"]:
        record["channel"] = 1
    crowd["header"][0]["radios"] = 257
    crowd["radio"] = [twins["radio"][0] | {"end": 0, "channel": n} for n in range(257)]
    cases = {
        "no slots": edited(silent, "header", 0, slots=0),
        "a station without a radio": edited(silent, "header", 0, is_station=1),
        "a station with two": edited(base, "header", 0, is_station=1),
        "a third kind of device": edited(station, "header", 0, is_station=2),
        "short radios": edited(base, "header", 0, radio_bytes=18),
        "short links": edited(base, "header", 0, link_bytes=22),
        "more links than fit": edited(base, "header", 0, links=65535),
        "too many radios": manual.encode(crowd),
        "a beacon past the end": edited(mote, "header", 0, beacon_slot=999),
        "a parent's past the end": edited(mote, "header", 0, parent_slot=999),
        "two radios on a channel": manual.encode(twins),
        "a grant left over": edited(base, "radio", 1, end=6),
        "a count that wraps": edited(base, "radio", 1, end=7 + 2**31),
        "a radio past the last": edited(base, "radio", 0, end=8),
        "an own address of 7 bytes": edited(station, "radio", 0, address_bytes=7),
        "a peer of 9 bytes": edited(base, "link", 0, peer_bytes=9),
        "a link that sleeps": edited(base, "link", 0, action=0),
        "an unknown action": edited(base, "link", 0, action=3),
        "an unknown mark": edited(base, "link", 0, moves=2),
        "a flow twice": edited(base, "link", -1, flow=links[-2]["flow"]),
        "flows out of order": edited(base, "link", -1, flow=0),
        "an unknown timing": edited(station, "link", 0, timed=2),
        "a release after the period": edited(station, "link", 0, timed=1, release=6, period=6),
        "a slot past the end": edited(base, "grant", -1, slot=10),
        "a slot twice": edited(base, "grant", 1, slot=1),
        "slots out of order": edited(base, "grant", 1, slot=0),
        "another radio's channel": edited(base, "grant", 0, channel=6),
        "a link past the last": edited(base, "grant", 0, link=len(links)),
    }
    found = dict(zip(cases, read(cases.values(), tmp_path), strict=True))
    assert found == dict.fromkeys(cases, refused(INCONSISTENT))


def test_erased_flash_and_a_later_releases_fields_are_skipped(tmp_path):
    image = files_of("loop")["cells/cell/table.bin"]
    grown = edited(image, "header", 0, header_bytes=255, radio_bytes=255, link_bytes=255)
    assert read([image + b"\xff" * 999, grown], tmp_path) == [manual.rows_of(image)] * 2


def test_no_bytes_lead_the_reader_astray(tmp_path):
    names = []
    for name in ("rt-wifi", "loop", "tsch"):
        for image in images_in(files_of(name)).values():
            names.append(tmp_path / f"{len(names)}.bin")
            names[-1].write_bytes(image)
    require_library("asan")
    # Without -no-pie, older sanitizers crash at random where a kernel spreads addresses widely.
    compiler = "gcc -O1 -no-pie -fsanitize=address,undefined -fno-sanitize-recover=all"
    program = tmp_path / "fuzz"
    output_of(compiler, "-DROUNDS=3000", SOURCES / "fuzz_table.c", *READER, "-o", program)
    done = subprocess.run([program, *names], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert min(map(int, done.stdout.split())) > 100, "some result was hardly reached"
