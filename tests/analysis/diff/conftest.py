import pytest

import fbc
from fbc.outdir import write_folder
from tests.emit.schedules import render


@pytest.fixture
def diff(tmp_path):
    def diff(old, new):
        for name, schedule in (("old", old), ("new", new)):
            write_folder(tmp_path / name, render(schedule, []))
        return fbc.diff_schedules(tmp_path / "old", tmp_path / "new")

    return diff
