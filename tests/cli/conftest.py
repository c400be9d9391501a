import pytest

from tests.cli.running import FITS, write


@pytest.fixture
def plant(tmp_path, monkeypatch):
    """A working folder that holds only plant.yaml."""
    monkeypatch.chdir(tmp_path)
    return write("plant.yaml", FITS)
