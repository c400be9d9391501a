"""Writes specs into a folder and reads them back."""

from pathlib import Path

import pytest

from fbc.model.diagnostics import InputError
from fbc.reader import read_plant

EXAMPLES = Path(__file__).parents[2] / "examples"
BARE = "superframe: {slots: 10}\nchannels: [1, 6]\n"
TIMED = "superframe: {slots: 10, slot_time: 1ms, fragment_size: 100B}\nchannels: [1, 6]\n"
PORTAL = "cells: [{name: portal}]\n"


class Folder:
    def __init__(self, path):
        self.path = path

    def write(self, name, content):
        file = self.path / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        return file

    def read(self, spec, **overrides):
        return read_plant(self.write("plant.yaml", spec), overrides)

    def plant(self, spec, **overrides):
        plant, warnings = self.read(spec, **overrides)
        assert warnings == []
        return plant

    def diagnostics(self, spec, **overrides):
        """All that is said of a spec that is refused, warnings included."""
        with pytest.raises(InputError) as caught:
            self.read(spec, **overrides)
        return caught.value.diagnostics

    def errors(self, spec, **overrides):
        return [found for found in self.diagnostics(spec, **overrides) if found.severity == "error"]

    def error(self, spec, **overrides):
        (found,) = self.errors(spec, **overrides)
        return found

    def warning(self, spec):
        (found,) = self.read(spec)[1]
        return found


def flow_spec(keys, head=BARE):
    return f"{head}{PORTAL}flows:\n  - {{name: f, cell: portal, {keys}}}\n"


def marked(found):
    """The text that a diagnostic, or a related place, underlines."""
    at = found.position
    return at.source.line(at.line)[at.column - 1 : at.column - 1 + at.length]


def lines(found):
    return [found.position.line, *(other.position.line for other in found.related)]
