"""What each earlier release wrote, so that its output folders can still be checked to the byte.

Templates' contexts only ever grow, so a release's own templates still render. When a target first
changes after a release, that release's copy goes to `templates/released/VERSION/TARGET/`. A field
that schedule.json gains goes into the `lacks` of every release. The stored folders in
`tests/formats/` fail until both are done.
"""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, slots=True)
class Edition:
    """The built-in output of one release."""

    folder: str = ""
    """Where its templates are, within `templates/`."""
    targets: frozenset[str] = frozenset()
    """The targets in that folder. The others' templates are today's."""
    lacks: frozenset[str] = frozenset()
    """The fields that it did not write, at any depth of a schedule.json."""

    def template_path(self, name: str) -> str:
        """Where this edition keeps a template, or a folder of them, that starts with a target."""
        return f"{self.folder}/{name}" if name.partition("/")[0] in self.targets else name

    def abridged(self, document: Any) -> Any:
        """A schedule.json, or a part of one, less the fields that this edition lacks."""
        if not self.lacks or not isinstance(document, dict | list):
            return document
        if isinstance(document, list):
            return [self.abridged(entry) for entry in document]
        return {
            key: value if key.startswith("x-") else self.abridged(value)
            for key, value in document.items()
            if key not in self.lacks
        }


CURRENT = Edition()

EDITIONS = (
    CURRENT,
    Edition("released/1.0", frozenset({"c", "rtwifi"}), lacks=frozenset({"length_unit"})),
)
"""Newest first."""
