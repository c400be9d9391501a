"""fbc as a process: help, start-up, consoles, pipes, signals and the same bytes everywhere."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import typer

import fbc
from fbc import planner
from fbc.cli.app import make_app
from tests.cli.running import COMMAND, EXAMPLES, FITS, REJECTS, ROOT, contents, run, spawn, write

COMMANDS = typer.main.get_command(make_app()).commands
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX terminals and devices")


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_an_example(name):
    done = run(name, "--help")
    assert done.code == 0
    assert re.search(rf"Example:\n +fbc {name}", done.out)


@pytest.mark.parametrize("name", COMMANDS)
def test_the_manual_names_every_flag(name):
    manual = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    flags = [flag for each in COMMANDS[name].params for flag in each.opts if flag.startswith("-")]
    assert [word for word in (f"fbc {name}", *flags) if f"`{word}" not in manual] == []


def test_no_arguments_show_the_commands():
    done = run()
    assert done.code == 2
    assert all(f"\n  {name} " in done.err for name in COMMANDS)


@pytest.mark.parametrize("words", [["compile"], ["compiel", "x"], ["check", "x", "--placement=x"]])
def test_a_wrong_command_line_is_reported_in_the_format_asked_for(words):
    assert run(*words).err.startswith("error[bad-usage]")
    done = run(*words, "--format=json")
    assert (done.code, done.codes, done.err) == (2, ["bad-usage"], "")


@pytest.mark.parametrize("flags", [["-o", ""], ["--output="]])
def test_an_empty_argument_is_not_the_working_folder(plant, flags):
    assert run("compile", plant, *flags).code == 2
    assert list(contents(".")) == ["plant.yaml"]


@pytest.mark.parametrize("platform", ["generic", "rt-wifi"])
def test_init_writes_a_spec_that_compiles_strictly(plant, platform):
    assert run("init", "new.yaml", "--platform", platform).code == 0
    assert run("compile", "new.yaml", "--strict").code == 0
    assert json.loads(Path("build/schedule.json").read_text())["platform"] == platform


@pytest.mark.parametrize("target", [[], ["."], ["nowhere/plant.yaml"]])
def test_init_overwrites_nothing(plant, target):
    assert run("init", *target).code == 2
    assert contents(".") == {"plant.yaml": FITS.encode()}


def test_schema_prints_the_specs_schema():
    assert run("schema").document == json.loads((ROOT / "schemas/plant.schema.json").read_bytes())


@pytest.mark.parametrize(
    "words", [["--version"], ["--help"], ["init", "new.yaml"], ["diff", "build", "build"]]
)
def test_light_commands_load_no_numerics(plant, words):
    run("compile", plant)
    done = spawn(*words, PYTHONPROFILEIMPORTTIME="1")
    loaded = {line.rpartition("|")[2].strip() for line in done.err.splitlines()}
    assert done.code == 0
    assert "typer" in loaded
    assert not loaded & {"numpy", "highspy", "fbc.planner"}


def test_version():
    assert run("--version") == (0, f"fbc {fbc.__version__}\n", "")


def test_the_shell_completes_commands_and_values():
    def completions(line):
        words = {"COMP_WORDS": line, "COMP_CWORD": str(len(line.split()) - 1)}
        return spawn(_FBC_COMPLETE="complete_bash", **words).out.split()

    assert completions("fbc sim") == ["simulate"]
    assert completions("fbc check plant.yaml --ignore flow-rej") == ["flow-rejected"]
    assert completions("fbc init --platform rt") == ["rt-wifi"]
    assert completions("fbc check plant.yaml --target ht") == ["html"]


def test_an_ascii_console_gets_escapes_and_programs_get_utf8(plant):
    run("compile", plant)
    write(plant, REJECTS.replace("yard", "Süd").replace("flood", "流").replace("pose", "Größe"))
    done = spawn("compile", plant, "-o", "next", PYTHONIOENCODING="ascii")
    assert done.code == 0
    assert "S\\xfcd" in done.out
    assert "\\u6d41" in done.err
    done = spawn("diff", "build", "next", "--format", "markdown", PYTHONIOENCODING="ascii")
    assert "Größe" in done.out


@pytest.mark.parametrize("flags", [[], ["--format", "json"]])
def test_a_closed_pipe_does_not_change_the_verdict(plant, flags):
    write(plant, REJECTS)
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "compile", plant, *flags], stdout=writer, stderr=writer)
    os.close(writer)
    assert done.returncode == 0
    assert Path("build/schedule.json").exists()


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_output_that_cannot_be_written_is_a_failure():
    with Path("/dev/full").open("wb") as full:
        done = subprocess.run([*COMMAND, "schema"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2
    assert len(done.stderr.splitlines()) == 1


def test_ctrl_c_ends_quietly(plant, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(planner, "plan", interrupt)
    assert run("compile", plant) == (130, "", "")
    assert not Path("build").exists()


@posix_only
def test_slow_work_shows_progress_on_a_terminal_and_wipes_it():
    waiting = (
        "from fbc.cli.progress import progress_line\n"
        "with progress_line() as tell:\n    tell('thinking')\n    input()"
    )
    ours, theirs = os.openpty()
    with subprocess.Popen(
        [sys.executable, "-c", waiting], stdin=subprocess.PIPE, stderr=theirs
    ) as process:
        os.close(theirs)
        shown = b""
        while b"thinking" not in shown:
            shown += os.read(ours, 1024)
        process.stdin.write(b"\n")
        process.stdin.flush()
        while not shown.endswith(b" \r"):
            shown += os.read(ours, 1024)
    os.close(ours)
    assert re.match(rb"\r\[\d+s\] thinking", shown)


@pytest.mark.parametrize("example", ["tunnel.yaml", "hall.yaml"])
def test_the_same_bytes_from_any_folder_locale_and_hash_seed(tmp_path, example):
    copy = shutil.copytree(EXAMPLES, tmp_path / "Werk Süd")
    first = spawn("compile", EXAMPLES / example, cwd=tmp_path, PYTHONHASHSEED="1", LC_ALL="C.UTF-8")
    hostile = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "TZ": "Asia/Tokyo"}
    second = spawn("compile", example, cwd=copy, PYTHONHASHSEED="2", **hostile)
    assert (first.code, second.code) == (0, 0)
    assert contents(tmp_path / "build") == contents(copy / "build")
