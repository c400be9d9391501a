import pytest

from tests.reader.reading import Folder


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
