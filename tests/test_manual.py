"""Runs the manual's commands, and compares what they print with what it shows.

A YAML block that starts with `# NAME` is saved under that name, a CSV block as flows.csv, and
each `$` line of a console block is run. `python -m tests.test_manual` rewrites the output shown.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
WITH_COMMANDS = [page for page in PAGES if "```console" in page.read_text(encoding="utf-8")]
BLOCK = re.compile(r"```(\w+)\n(.*?)```", re.DOTALL)


def replayed(page, folder):
    """The page, with what its commands really print."""
    shutil.copytree(ROOT / "examples", folder / "examples")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = {**os.environ, "PATH": path, "PYTHONUNBUFFERED": "1"}

    def replay(block):
        language, text = block.groups()
        if language == "yaml" and (named := re.match(r"# (\S+\.yaml)\n", text)):
            (folder / named[1]).write_text(text, encoding="utf-8")
        elif language == "csv":
            (folder / "flows.csv").write_text(text, encoding="utf-8")
        elif language == "console":
            commands = re.findall(r"^\$ (.*)$", text, re.MULTILINE)
            text = "".join(f"$ {command}\n{output_of(command)}" for command in commands)
        return f"```{language}\n{text}```"

    def output_of(command):
        merged = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.run(command, shell=True, cwd=folder, env=environment, **merged).stdout

    return BLOCK.sub(replay, page.read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", WITH_COMMANDS, ids=lambda page: page.name)
def test_commands_print_what_the_manual_shows(page, tmp_path):
    assert replayed(page, tmp_path) == page.read_text(encoding="utf-8")


def test_the_readme_lists_every_page():
    readme, *pages = PAGES
    table = readme.read_text(encoding="utf-8").partition("## The manual")[2]
    assert [page.name for page in pages if f"(docs/{page.name})" not in table] == []


@pytest.mark.parametrize(
    "page", [*PAGES, *sorted(ROOT.glob("examples/*/README.md"))], ids=lambda page: page.name
)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\(([^):#]*)#?([^):]*)\)", page.read_text(encoding="utf-8")
    ):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


if __name__ == "__main__":
    for shown in WITH_COMMANDS:
        with tempfile.TemporaryDirectory() as scratch:
            shown.write_text(replayed(shown, Path(scratch)), encoding="utf-8")
