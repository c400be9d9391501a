"""Finds the external programs that some tests drive."""

import os
import shutil

import pytest


def require(program):
    """The program's path. Without it the test is skipped, but in CI it fails."""
    path = shutil.which(program)
    if path is None:
        if os.environ.get("FBC_REQUIRE_TOOLS") == "1":
            pytest.fail(f"{program} is not installed")
        pytest.skip(f"{program} is not installed")
    return path
