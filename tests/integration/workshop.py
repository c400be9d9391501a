"""Runs other tools on fbc as a team would, with nothing fetched from a network."""

import os
import re
import shutil
import subprocess
import sysconfig
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

from tests.cli.running import EXAMPLES, ROOT
from tests.tools import require

_PROJECT = ["pyproject.toml", "README.md", ".pre-commit-hooks.yaml"]
_SOURCES = ["compiler", "schemas", "templates"]


def environment(**variables):
    """The test's own fbc comes first on the path, and no outer Git or Make leaks in."""
    inherited = {
        name: value for name, value in os.environ.items() if not name.startswith(("GIT_", "MAKE"))
    }
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    return inherited | {"PATH": path} | {name: str(value) for name, value in variables.items()}


def shell(*command, cwd, code=0, **variables):
    """Both streams of a command that must exit with `code`."""
    done = subprocess.run(
        [str(word) for word in command],
        cwd=cwd,
        env=environment(**variables),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    assert done.returncode == code, done.stdout
    return done.stdout


def commit_all(folder):
    """Makes `folder` a Git repository if need be, commits it whole, and returns the commit."""
    git = require("git")
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"]
    shell(git, "init", "-q", cwd=folder)
    shell(git, "add", "-A", cwd=folder)
    shell(git, *identity, "commit", "-qm", "test", "--no-gpg-sign", "--no-verify", cwd=folder)
    return shell(git, "rev-parse", "HEAD", cwd=folder).strip()


def copy_project(folder):
    for name in _SOURCES:
        ignore = shutil.ignore_patterns("__pycache__", "*.egg-info")
        shutil.copytree(ROOT / name, folder / name, ignore=ignore)
    for name in _PROJECT:
        shutil.copy(ROOT / name, folder)
    return folder


def copy_plant_repo(folder):
    ignore = shutil.ignore_patterns("build")
    return shutil.copytree(EXAMPLES / "plant-repo", folder / "plant-repo", ignore=ignore)


def add_flow(repo):
    spec = repo / "plant.yaml"
    flow = "flows:\n  - {name: cap-count, station: chuck, period: 50ms}\n"
    spec.write_text(spec.read_text().replace("flows:\n", flow))


def link_dependencies(requirements, folder):
    """Fills `folder` with links to these installed packages and what they need, and no others."""
    wanted, seen = [Requirement(text) for text in requirements], set()
    while wanted:
        requirement = wanted.pop()
        needed = not requirement.marker or requirement.marker.evaluate({"extra": ""})
        if not needed or requirement.name in seen:
            continue
        seen.add(requirement.name)
        package = metadata.distribution(requirement.name)
        wanted += map(Requirement, package.requires or ())
        for top in {file.parts[0] for file in package.files} - {"..", "__pycache__"}:
            if not (folder / top).exists():
                (folder / top).symlink_to(Path(package.locate_file(top)))
    return folder


def manual_block(language, containing=""):
    """A code block of the manual's page on CI."""
    text = (ROOT / "docs/ci.md").read_text(encoding="utf-8")
    blocks = re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)
    (block,) = [block for block in blocks if containing in block]
    return block
