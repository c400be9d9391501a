"""The example repo's Makefile, and the manual's rules for Make, Ninja and CMake."""

import json

import pytest

from tests.cli.running import contents, write
from tests.integration.workshop import add_flow, manual_block, shell
from tests.tools import require

RAN = "Verified a schedule"


def wait_for_a_later_date(folder):
    """File dates move in steps, and an edit within the build's last step would not look newer."""
    marker = folder / "date"
    marker.touch()
    first = marker.stat().st_mtime_ns
    while marker.stat().st_mtime_ns == first:
        marker.touch()


def test_the_example_builds_programs_that_walk_its_committed_tables(repo):
    make, committed = require("make"), contents(repo / "tables/cells")
    require("cc")
    shell(make, "check", cwd=repo)
    shell(make, cwd=repo)
    assert contents(repo / "tables/cells") == committed
    for cell in json.loads((repo / "tables/schedule.json").read_text())["cells"]:
        verbs = {"uplink": "receive", "downlink": "send"}
        assert shell(repo / "build" / cell["name"], cwd=repo).splitlines() == [
            f"cell {cell['name']}, table {cell['crc32']:08x}",
            *(
                f"slot {g['slot']} channel {g['channel']} {verbs[g['direction']]} {g['flow']}"
                for g in cell["grants"]
            ),
        ]
    assert "Nothing to be done" in shell(make, cwd=repo, LC_ALL="C")

    wait_for_a_later_date(repo)
    add_flow(repo)
    assert "out-of-date" in shell(make, "check", cwd=repo, code=2)
    rebuilt = [line.split()[-1] for line in shell(make, cwd=repo).splitlines() if "-std=" in line]
    assert rebuilt == ["build/capper"]


@pytest.mark.parametrize("tool", ["make", "ninja", "cmake"])
def test_the_manuals_rule_reruns_fbc_only_when_an_input_changes(tmp_path, tool):
    spec = "superframe: {slots: 4}\nchannels: [1]\ncells: [{name: filler}]\n"
    extras = "flows: [{include: 'my flows.csv'}]\noptions: {templates: ours}\n"
    write(tmp_path / "plant.yaml", spec + extras)
    flows = write(tmp_path / "my flows.csv", "name,cell,period\nlevel,filler,4\n")
    write(tmp_path / "ours/cell/name.txt.j2", "{{ cell.name }}")
    command = [require(tool)]
    if tool == "cmake":
        heading = "cmake_minimum_required(VERSION 3.20)\nproject(plant NONE)\n"
        write(tmp_path / "CMakeLists.txt", heading + manual_block(tool))
        shell(*command, "-B", "out", cwd=tmp_path)
        command += ["--build", "out"]
    else:
        write(tmp_path / {"make": "Makefile", "ninja": "build.ninja"}[tool], manual_block(tool))

    assert RAN in shell(*command, cwd=tmp_path)
    assert RAN not in shell(*command, cwd=tmp_path)
    wait_for_a_later_date(tmp_path)
    write(flows, flows.read_text() + "\n")
    assert RAN in shell(*command, cwd=tmp_path)
    wait_for_a_later_date(tmp_path)
    write(tmp_path / "ours/cell/new.txt.j2", "new")
    assert RAN in shell(*command, cwd=tmp_path)
    assert RAN not in shell(*command, cwd=tmp_path)

    wait_for_a_later_date(tmp_path)
    write(tmp_path / "plant.yaml", spec)
    flows.unlink()
    assert RAN in shell(*command, cwd=tmp_path)
