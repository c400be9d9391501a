import pytest

from tests.spec.reading import Folder


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
