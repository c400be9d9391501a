"""Finds the external programs that some tests drive."""

import os
import shutil
import subprocess

import pytest


def require(program):
    """The program's path. Without it the test is skipped, but in CI it fails."""
    return shutil.which(program) or _missing(program)


def require_library(name):
    """The same for a library that gcc links with, such as `asan`."""
    command = [require("gcc"), f"-print-file-name=lib{name}.so"]
    path = subprocess.run(command, capture_output=True, text=True).stdout.strip()
    return path if "/" in path else _missing(f"lib{name}")


def _missing(name):
    if os.environ.get("FBC_REQUIRE_TOOLS") == "1":
        pytest.fail(f"{name} is not installed")
    pytest.skip(f"{name} is not installed")
