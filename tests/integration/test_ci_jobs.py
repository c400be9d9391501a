"""The pre-commit hooks, the GitHub action's scripts and the manual's GitLab job, really run."""

import re
import shutil
import sys
from pathlib import Path

import pytest
import yaml

import fbc
from tests.cli.running import ROOT, write
from tests.integration.workshop import add_flow, commit_all, manual_block, shell
from tests.tools import require

ACTION = yaml.safe_load((ROOT / "action.yml").read_text(encoding="utf-8"))


def test_the_hooks_catch_and_mend_stale_tables(repo, published, offline, tmp_path):
    config = yaml.safe_load(manual_block("yaml", "repos:"))
    config["repos"][0] |= {"repo": str(published[0]), "rev": published[1]}
    config["repos"][0]["hooks"].append({"id": "fbc-compile"})
    write(repo / ".pre-commit-config.yaml", yaml.safe_dump(config))
    commit_all(repo)
    # pre-commit itself runs on this interpreter's packages, and passes its environment on.
    variables = offline | {
        "PRE_COMMIT_HOME": tmp_path / "cache",
        "VIRTUALENV_NO_PERIODIC_UPDATE": 1,
    }

    def hook(name, code):
        command = [sys.executable, "-m", "pre_commit", "run", name]
        return shell(*command, cwd=repo, code=code, **variables)

    assert "Passed" in hook("fbc-check", 0)
    add_flow(repo)
    commit_all(repo)
    assert "cells/capper/fbc_schedule.h" in hook("fbc-check", 1)
    assert "files were modified by this hook" in hook("fbc-compile", 1)
    commit_all(repo)
    assert "Passed" in hook("fbc-check", 0)


def run_step(step, repo, expressions, code=0, **variables):
    """Runs a step of the action as GitHub's runner does for `shell: bash`."""
    given = {name: expressions[value.strip("${} ")] for name, value in step["env"].items()}
    bash = [require("bash"), "--noprofile", "--norc", "-eo", "pipefail", "-c"]
    return shell(*bash, step["run"], cwd=repo, code=code, **given, **variables)


def check_step(repo, code=0, **inputs):
    assert inputs.keys() <= ACTION["inputs"].keys()
    expressions = {
        f"inputs.{name}": inputs.get(name, declared["default"])
        for name, declared in ACTION["inputs"].items()
    }
    variables = {"FBC": "fbc", "GITHUB_STEP_SUMMARY": repo / "summary.md"}
    return run_step(ACTION["runs"]["steps"][-1], repo, expressions, code, **variables)


def test_the_action_installs_fbc_for_its_next_step(repo, published, offline, tmp_path):
    runner = {
        "RUNNER_TEMP": tmp_path,
        "RUNNER_OS": "Linux",
        "GITHUB_ACTION_PATH": shutil.copytree(published[0], tmp_path / "action"),
        "GITHUB_ENV": tmp_path / "env",
    }
    python = {"steps.python.outputs.python-path": sys.executable}
    run_step(ACTION["runs"]["steps"][1], repo, python, **runner, **offline)
    name, _, command = (tmp_path / "env").read_text().strip().partition("=")
    assert (name, Path(command).is_relative_to(tmp_path)) == ("FBC", True)
    assert fbc.__version__ in shell(command, "--version", cwd=repo, **offline)


def test_the_manuals_workflow_annotates_stale_tables_and_summarises_a_change(repo):
    steps = yaml.safe_load(manual_block("yaml", "runs-on"))["jobs"]["plant"]["steps"]
    (inputs,) = [step["with"] for step in steps if "/fbc@" in step["uses"]]
    shutil.copytree(repo / "tables", repo / "base/tables")
    add_flow(repo)
    assert check_step(repo, 1, **inputs).startswith("::error file=plant.yaml,")
    assert (repo / "report.html").exists()
    fbc.compile_spec(repo / "plant.yaml", repo / "tables")
    check_step(repo, **inputs)
    assert "- added: `cap-count` in `capper`" in (repo / "summary.md").read_text()


def test_the_actions_inputs_are_never_shell_code(repo):
    assert not any("${{" in step.get("run", "") for step in ACTION["runs"]["steps"])
    name = "-my $(plant) 'one'.yaml"
    (repo / "plant.yaml").rename(repo / name)
    assert "is up to date" in check_step(repo, spec=name, against="tables")


@pytest.mark.parametrize("inputs", [{"strict": "yes"}, {"live": "old.json"}])
def test_the_action_refuses_inputs_that_it_would_otherwise_overlook(repo, inputs):
    assert check_step(repo, 2, **inputs).startswith("::error::the input")


def test_the_manuals_gitlab_job_compares_with_the_target_branch_as_it_is_now(repo, tmp_path):
    job, git = yaml.safe_load(manual_block("yaml", "script:"))["plant"], require("git")
    commit_all(repo)
    target = shell(git, "branch", "--show-current", cwd=repo).strip()
    request = tmp_path / "request"
    shell(git, "clone", "-q", "--depth", "1", repo.as_uri(), request, cwd=tmp_path)
    script = "\n".join(line for line in job["script"] if not line.startswith("pip install"))

    def log_after_a_new_flow_in(clone):
        add_flow(clone)
        fbc.compile_spec(clone / "plant.yaml", clone / "tables")
        commit_all(clone)
        variables = {"CI_MERGE_REQUEST_TARGET_BRANCH_NAME": target}
        return shell(require("bash"), "-ec", script, cwd=request, **variables)

    assert "New firmware for 1 base station and 1 station." in log_after_a_new_flow_in(request)
    assert "No device needs new firmware." in log_after_a_new_flow_in(repo)
    assert all((request / path).exists() for path in job["artifacts"]["paths"])


def test_the_recipes_pin_one_commit_of_fbc_and_no_action_that_needs_node_20():
    recipes = "".join(manual_block("yaml", mark) for mark in ("repos:", "runs-on", "script:"))
    pins = re.findall(r"(?:rev: |/fbc@|fbc\.git@)(\S+)", recipes)
    assert len(pins) == 3
    assert re.fullmatch("[0-9a-f]{40}", "".join(set(pins)))
    first_on_node_24 = {"checkout": 5, "setup-python": 6, "upload-artifact": 6}
    used = re.findall(r"actions/([\w-]+)@v(\d+)", recipes + yaml.safe_dump(ACTION))
    assert {name for name, _ in used} == first_on_node_24.keys()
    assert all(int(major) >= first_on_node_24[name] for name, major in used)
