"""Writes a dependency file, in the syntax that Make, Ninja and CMake share."""

import re
from collections.abc import Iterable
from pathlib import Path

from fbc.model.codes import output
from fbc.model.diagnostics import Diagnostic, InputError

# The colon of a Windows drive stays as it is; backslashes before an escape are doubled.
_SPECIAL = re.compile(r"(\\*)([ #]|:(?!/))")


def depfile_text(target: Path | str, inputs: Iterable[Path | str]) -> str:
    """Returns the rule that makes `target` depend on `inputs`."""
    names = list(dict.fromkeys(map(_escaped, inputs)))
    rule = " \\\n  ".join([f"{_escaped(target)}:", *names])
    # With a rule of its own, an input that has been deleted causes a rebuild and not an error.
    # Make would take one with `%` for a pattern, and one with `=` for an assignment.
    phony = [f"\n{name}:\n" for name in names if not re.search("[%=]", name)]
    return "".join([f"{rule}\n", *phony])


def _escaped(path: Path | str) -> str:
    text = Path(path).as_posix()
    if re.search(r"[\n\r\t;|\ud800-\udfff]", text):
        message = f"a depfile cannot name {text!r}"
        hint = "rename it in plain Unicode, without line breaks, tabs, `;` or `|`"
        raise InputError([Diagnostic(output.OUTPUT_FAILED, message, hint=hint)])
    return _SPECIAL.sub(r"\1\1\\\2", text).replace("$", "$$")
