"""Depfiles, as real Make reads them."""

import os
import subprocess

import pytest

from fbc.model.diagnostics import InputError
from fbc.outdir import depfile_text
from tests.tools import require


@pytest.mark.parametrize(
    "name",
    ["a.csv", "my flows.csv", "#1.csv", "$x.csv", "a:b.csv", "Süd.csv", "50%.csv", "a=b.csv"],
)
def test_make_rebuilds_just_when_an_input_changes_or_goes(name, tmp_path):
    def up_to_date():
        done = subprocess.run([require("make"), "-q", "out"], cwd=tmp_path, capture_output=True)
        assert done.returncode in (0, 1), done.stderr
        return done.returncode == 0

    (tmp_path / "Makefile").write_text("out:\n\ttouch out\ninclude out.d\n")
    (tmp_path / "out.d").write_bytes(depfile_text("out", ["plant.yaml", name, name]).encode())
    for time, path in enumerate(["plant.yaml", name, "out"], start=1):
        (tmp_path / path).touch()
        os.utime(tmp_path / path, (time, time))
    assert up_to_date()
    os.utime(tmp_path / name, (9, 9))
    assert not up_to_date()
    if name not in ("50%.csv", "a=b.csv"):
        (tmp_path / name).unlink()
        assert not up_to_date()


def test_a_name_that_no_depfile_can_hold_is_refused():
    with pytest.raises(InputError, match="cannot name"):
        depfile_text("out", ["two\nlines"])
