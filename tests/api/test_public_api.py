"""The names that `fbc` publishes, used as the manual shows them."""

import importlib.metadata
import json
import pickle
import pkgutil
import re
from pathlib import Path

import pytest

import fbc
from tests.cli.running import OVERLOADED, REJECTS, ROOT, write

MANUAL = (ROOT / "docs/python.md").read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", fbc.__all__)
def test_every_public_name_exists_and_is_in_the_manual(name):
    assert getattr(fbc, name).__doc__
    assert re.search(rf"`(fbc\.)?{name}\b", MANUAL)


def test_no_public_name_is_also_a_subpackage():
    assert not {module.name for module in pkgutil.iter_modules(fbc.__path__)} & set(fbc.__all__)


def test_an_unknown_name_is_an_attribute_error():
    assert not hasattr(fbc, "compile_plant")


def test_the_version_is_the_distributions():
    assert fbc.__version__ == importlib.metadata.version("fieldbus-compiler")


def test_the_manuals_program_runs(capsys):
    fbc.init_spec()
    (program,) = re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)
    exec(program, {})
    assert "robot-command" in capsys.readouterr().out


def test_a_build_holds_what_was_written_and_prints_nothing(capsys):
    steps = []
    settings = fbc.Settings(targets=["c"], effort=0.5)
    build = fbc.compile_spec(
        write("p.yaml", REJECTS), "out", settings=settings, progress=steps.append
    )
    assert build.schedule == json.loads(Path("out/schedule.json").read_text())
    assert all(Path("out", path).is_file() for path in build.output.written)
    assert [(found.code, found.data["flow"]) for found in build.diagnostics] == [
        ("flow-rejected", "flood")
    ]
    assert steps.index("planning") < steps.index("verifying") < steps.index("rendering")
    assert capsys.readouterr() == ("", "")


def test_an_error_carries_its_diagnostics_even_to_another_process():
    with pytest.raises(fbc.RefusedError) as caught:
        fbc.check_spec(write("p.yaml", OVERLOADED))
    (found,) = pickle.loads(pickle.dumps(caught.value)).diagnostics
    assert found.kind == fbc.CODES["c1-violation"]
    assert found.position.source.path == "p.yaml"


def test_wrong_settings_are_bad_input():
    with pytest.raises(fbc.InputError, match="admission"):
        fbc.check_spec(write("p.yaml", REJECTS), settings=fbc.Settings(admission="best"))
    with pytest.raises(fbc.InputError, match="zigbee"):
        fbc.init_spec(platform="zigbee")


def test_a_build_says_what_the_spec_does_of_the_air():
    assert fbc.check_spec(write("p.yaml", REJECTS)).site == {
        "radio": None,
        "range": None,
        "radii": {"a": 0, "b": 0, "c": 0},
    }
    text = """
        superframe: {slots: 8, slot_time: 1ms}
        channels: [1]
        radio: {phy: 802.11g, bitrate: 18Mbit/s, guard: 9us, overhead: 28B}
        interference: {range: 0.03km, radius: 250cm}
        cells: [{name: a, position: [0m, 0m]}, {name: b, position: [9m, 0m], radius: 4m}]
    """
    radio = {"phy": "802.11g", "band": "2.4 GHz", "bitrate": 18e6, "ack_bitrate": 12e6}
    assert fbc.compile_spec(write("p.yaml", text)).site == {
        "radio": radio | {"guard_ns": 9000, "overhead_bytes": 28},
        "range": 30,
        "radii": {"a": 2.5, "b": 4},
    }
