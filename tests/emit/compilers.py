"""Builds and runs C programs against generated headers, under the strictest usual warnings."""

import json
import subprocess
from pathlib import Path

from tests.tools import require

SOURCES = Path(__file__).parent / "c"
WARNINGS = ["-Wall", "-Wextra", "-Wconversion", "-pedantic-errors", "-Werror"]
LANGUAGES = {"c99": ["-x", "c", "-std=c99"], "c++11": ["-x", "c++", "-std=c++11"]}
HOSTED = [(compiler, language) for compiler in ("gcc", "clang") for language in LANGUAGES]


def compile_with(compiler, language, *arguments):
    command = [require(compiler), *LANGUAGES[language], *WARNINGS, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def read_back(source, folders, compiler="gcc", language="c99"):
    """What a program prints, as JSON, when built with the headers in `folders`."""
    program = folders[0] / "reader"
    includes = [f"-I{folder}" for folder in (*folders, SOURCES)]
    compile_with(compiler, language, *includes, SOURCES / source, "-o", program)
    return json.loads(subprocess.run([program], capture_output=True, check=True).stdout)
