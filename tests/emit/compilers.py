"""Builds and runs C programs against generated headers, under the strictest usual warnings."""

import json
import re
import subprocess
from pathlib import Path

from tests.tools import require

SOURCES = Path(__file__).parent / "c"
MANUAL = Path(__file__).parents[2] / "docs/headers.md"
WARNINGS = ["-Wall", "-Wextra", "-Wconversion", "-pedantic-errors", "-Werror"]
LANGUAGES = {"c99": ["-x", "c", "-std=c99"], "c++11": ["-x", "c++", "-std=c++11"]}
HOSTED = [(compiler, language) for compiler in ("gcc", "clang") for language in LANGUAGES]


def compile_with(compiler, language, *arguments):
    command = [require(compiler), *LANGUAGES[language], *WARNINGS, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def read_back(source, folders, compiler="gcc", language="c99", *extra):
    """What a program prints, as JSON, when built with the headers in `folders`."""
    program = folders[0] / "reader"
    includes = [f"-I{folder}" for folder in (*folders, SOURCES)]
    compile_with(compiler, language, *includes, SOURCES / source, *extra, "-o", program)
    return json.loads(subprocess.run([program], capture_output=True, check=True).stdout)


def run_program(source, folder, compiler="gcc", language="c99"):
    """What a program prints, given as text and built in `folder`."""
    (folder / "main.c").write_text(source, encoding="utf-8")
    compile_with(compiler, language, folder / "main.c", "-o", folder / "main")
    return subprocess.run([folder / "main"], capture_output=True, check=True, text=True).stdout


def refusal_of(source):
    """Why the preprocessor, with no warning turned into an error, refuses this text; or None."""
    command = [require("gcc"), f"-I{SOURCES}", "-E", "-"]
    done = subprocess.run(command, input=source, capture_output=True, text=True)
    return done.stderr if done.returncode else None


def manual_sample(containing):
    """The one code block of the manual's page on C headers that holds this text."""
    blocks = re.findall(r"```\w+\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
    (block,) = [block for block in blocks if containing in block]
    return block
