import tomllib

import pytest

from tests.cli.running import ROOT
from tests.integration.workshop import commit_all, copy_plant_repo, copy_project, link_dependencies


@pytest.fixture
def repo(tmp_path):
    return copy_plant_repo(tmp_path)


@pytest.fixture(scope="session")
def published(tmp_path_factory):
    """A Git repository of fbc as it stands, and its commit."""
    folder = copy_project(tmp_path_factory.mktemp("published"))
    return folder, commit_all(folder)


@pytest.fixture(scope="session")
def offline(tmp_path_factory):
    """Variables under which pip finds just fbc's declared dependencies, already installed."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    folder = tmp_path_factory.mktemp("dependencies")
    return {
        "PYTHONPATH": link_dependencies([*project["dependencies"], "setuptools"], folder),
        "PIP_NO_INDEX": "1",
        "PIP_NO_BUILD_ISOLATION": "0",  # pip reads this as the value of `build_isolation`.
        "PIP_NO_COMPILE": "0",
        "PIP_DISABLE_PIP_VERSION_CHECK": "1",
    }
