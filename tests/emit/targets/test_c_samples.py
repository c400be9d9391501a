"""The manual's C samples, taken from its own text and run on this machine and on an ATmega328P."""

import re
import shlex
import subprocess
from dataclasses import replace

import pytest

from fbc.model.plant import Superframe
from fbc.model.schedule import Grant
from fbc.outdir import write_folder
from tests.emit.compilers import HOSTED, SOURCES, manual_sample, run_program
from tests.emit.schedules import drift, one_cell, render
from tests.fleets import ROAD, rerouted, road
from tests.tools import require

RADIO = f'#include "{SOURCES}/radio.h"\n'
CONSOLE = f'#include "{SOURCES}/avr_console.h"\n'
EACH_SLOT = "for (now = 0; now < FBC_SLOT_COUNT; now++)"


def on_one_radio():
    schedule = one_cell(["up", "down"], channels=(6,), station="s", mac="02:00:00:00:00:2a")
    return replace(schedule, superframe=Superframe(4, (1, 6, 11)))


def sparse(slot_time_ns):
    """A station with a long name for its one flow, and one grant in 800 slots."""
    schedule = one_cell(["level-" * 20], station="s", mac="02:00:00:00:00:2a")
    cell = replace(
        schedule.cells[0], grants=(Grant(799, 6, schedule.flows[0].name, "s", "uplink"),)
    )
    return replace(schedule, superframe=Superframe(800, (1, 6), (), slot_time_ns), cells=(cell,))


def folder_of(schedule, root, header, cell=0):
    """Writes the headers, and gives the folder of this cell's, or of its last station's."""
    write_folder(root, render(schedule, ["c"]))
    return sorted((root / "cells" / schedule.cells[cell].folder).rglob(header))[-1].parent


def base_station(radios):
    loop = f"{EACH_SLOT} for (unsigned radio = 0; radio < {radios}; radio++) on_slot(now, radio);"
    return RADIO + manual_sample("void on_slot("), loop


def duties(schedule, cell=0, away=()):
    macs = {station.name: (station.mac or "00")[-2:] for station in schedule.stations}
    return "".join(
        f"{slot} {channel} "
        + {None: "own", "uplink": "listen", "downlink": f"send {macs.get(station)}"}[direction]
        + ";"
        for slot, channel, _, station, direction in schedule.cells[cell].grants
        if station not in away
    )


@pytest.mark.parametrize("toolchain", HOSTED)
@pytest.mark.parametrize(
    ("schedule", "cell", "radios"),
    [(on_one_radio(), 0, 1), (on_one_radio(), 0, 3), (drift(), 0, 2), (drift(), 1, 1)],
    ids=["one radio on the second channel", "radios to spare", "upkeep", "no grants"],
)
def test_a_base_station_does_what_its_grants_say(schedule, cell, radios, toolchain, tmp_path):
    sample, loop = base_station(radios)
    folder = folder_of(schedule, tmp_path, "fbc_schedule.h", cell)
    said = run_program(f"{sample} int main(void) {{ {loop} return 0; }}\n", folder, *toolchain)
    assert said == duties(schedule, cell)


@pytest.mark.parametrize("toolchain", HOSTED)
@pytest.mark.parametrize(("served", "away"), [("truck", []), ("", ["truck"])])
def test_a_base_station_uses_a_vehicles_grants_only_while_it_serves_it(
    served, away, toolchain, tmp_path
):
    schedule = road(rerouted(ROAD, "truck", [1, 2, 3]))
    sample, loop = base_station(2)
    source = f'#define SERVED "{served}"\n{sample} int main(void) {{ {loop} return 0; }}\n'
    said = run_program(source, folder_of(schedule, tmp_path, "fbc_schedule.h", 3), *toolchain)
    assert said == duties(schedule, 3, away)
    assert "3 11 send" in said


@pytest.mark.parametrize("toolchain", HOSTED)
def test_a_station_does_what_its_grants_say(toolchain, tmp_path):
    main = f"int main(void) {{ {EACH_SLOT} on_station_slot(now); return 0; }}\n"
    source = RADIO + manual_sample("void on_station_slot(") + main
    folder = folder_of(on_one_radio(), tmp_path, "fbc_station.h")
    assert run_program(source, folder, *toolchain) == "0 6 send;1 6 listen;"


def on_avr(folder, definitions, body, *, header="fbc_station.h", recipe=lambda command: command):
    """What a program prints on an ATmega328P, and its bytes of RAM, built as the manual says."""
    main = f"int main(void) {{ open_console(); {body} halt(); }}\n"
    (folder / "main.c").write_text(CONSOLE + definitions + main)
    (folder / "tables.c").write_text(manual_sample("tables.c */").replace("fbc_station.h", header))
    compiler, *flags = shlex.split(recipe(manual_sample("avr-gcc ")))

    def run(program, *arguments):
        merged = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        done = subprocess.run([require(program), *arguments], cwd=folder, timeout=60, **merged)
        assert done.returncode == 0, done.stdout
        return done.stdout

    run(compiler, *flags, "-Wall", "-Wextra", "-Waddr-space-convert", "-Werror")
    _, data, zeroed, *_ = run("avr-size", "station.elf").splitlines()[1].split()
    shown = run("simavr", "-m", "atmega328p", "-f", "16000000", "station.elf")
    return "".join(re.findall(r"\x1b\[32m(.*;)", shown)), int(data) + int(zeroed)


@pytest.mark.parametrize("slot_time_ns", [20_000, 10_000_000])
def test_a_long_table_runs_from_flash_and_its_times_fit(slot_time_ns, tmp_path):
    body = f"""{EACH_SLOT} on_station_slot(now);
        printf("%lu %lu %c;", (unsigned long)(FBC_SLOT_START_NS(now - 1) / 1000),
               (unsigned long)(FBC_SUPERFRAME_NS / 1000), fbc_station_flows[0].name[114]);"""
    folder = folder_of(sparse(slot_time_ns), tmp_path, "fbc_station.h")
    said, ram = on_avr(folder, RADIO + manual_sample("void on_station_slot("), body)
    microseconds = slot_time_ns // 1000
    assert said == f"799 6 send;{799 * microseconds} {800 * microseconds} l;"
    assert ram < 100


def test_a_base_station_runs_from_flash(tmp_path):
    folder = folder_of(drift(), tmp_path, "fbc_schedule.h")
    said, _ = on_avr(folder, *base_station(2), header="fbc_schedule.h")
    assert said == duties(drift())


def test_a_base_station_tells_vehicles_apart_from_flash(tmp_path):
    sample, loop = base_station(2)
    folder = folder_of(road(), tmp_path, "fbc_schedule.h", 2)
    said, _ = on_avr(folder, f'#define SERVED "cart"\n{sample}', loop, header="fbc_schedule.h")
    assert said == duties(road(), 2, away=["truck"])


def test_c_plus_plus_reads_the_table_from_flash(tmp_path):
    def recipe(command):
        command = command.replace("-std=gnu99", "-x c++ -std=c++11")
        return command.replace("__flash", "'__attribute__((progmem))'")

    body = """fbc_station_slot task;
        memcpy_P(&task, &fbc_station_table[799], sizeof task);
        printf("%d %d;", task.action == FBC_SEND, task.channel);"""
    includes = '#include <avr/pgmspace.h>\n#include "fbc_station.h"\n'
    folder = folder_of(sparse(1000), tmp_path, "fbc_station.h")
    said, ram = on_avr(folder, includes, body, recipe=recipe)
    assert said == "1 6;"
    assert ram < 100
