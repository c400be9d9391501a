"""Gathers the diagnostics of one reading, so that one run reports every mistake, each once."""

from collections import Counter
from collections.abc import Iterable

from fbc.model.codes import Code
from fbc.model.diagnostics import Diagnostic
from fbc.model.source import Origin, Position

MOST_OF_A_KIND = 100
_LONGEST_QUOTE = 70


class BadValueError(Exception):
    """A value was refused by code that does not know where it stands."""

    def __init__(self, kind: Code, complaint: str, hint: str | None = None) -> None:
        super().__init__(complaint)
        self.kind = kind
        self.complaint = complaint
        """Continues a sentence whose subject is the key."""
        self.hint = hint

    def at(self, subject: str, position: Position | None) -> Diagnostic:
        """Makes the diagnostic, now that the key and its position are known."""
        return Diagnostic(self.kind, f"{subject} {self.complaint}", position, self.hint)


class Findings:
    """Collects diagnostics. It drops repeats, and only counts a kind that has too many."""

    def __init__(self) -> None:
        self._kept: dict[tuple[object, Position | None], Diagnostic] = {}
        self._counts: Counter[Code] = Counter()
        self._first_unlisted: dict[Code, Position | None] = {}
        self.excused: set[str] = set()
        """Keys whose absence has been explained, as when one stands in the wrong place."""
        self.asked_for: set[str] = set()
        """Keys that some value has needed and missed, which is said only once."""
        self._copied: list[Origin] = []
        self._copied_places: set[Position | None] = set()

    def report_once_in(self, entry: Origin) -> None:
        """Takes mistakes in this entry's copies, which differ only in their names, as one."""
        self._copied.append(entry)

    def add(self, found: Diagnostic) -> None:
        while self._copied:  # Only now, since positions are slow to work out.
            entry = self._copied.pop()
            self._copied_places.update((entry.entry, *entry.values.values()))
        # A mistake under an anchor is met again at every alias.
        is_copied = found.position in self._copied_places
        identity = ((found.kind, found.hint) if is_copied else found.message, found.position)
        if identity in self._kept:
            return
        if self._counts[found.kind] < MOST_OF_A_KIND:
            self._kept[identity] = found
        else:
            self._first_unlisted.setdefault(found.kind, found.position)
        self._counts[found.kind] += 1

    def extend(self, diagnostics: Iterable[Diagnostic]) -> None:
        for found in diagnostics:
            self.add(found)

    def skips(self, kind: Code) -> bool:
        """Whether diagnostics of this kind are only counted by now.

        Counts one more of a kind that is no longer listed, to spare the work of wording it.
        """
        if kind not in self._first_unlisted:
            return False
        self._counts[kind] += 1
        return True

    @property
    def has_errors(self) -> bool:
        return any(kind.severity == "error" for kind in self._counts)

    def in_order(self, paths: list[str]) -> list[Diagnostic]:
        """Lists the diagnostics by file and place, and then what was only counted."""
        ranks = {path: rank for rank, path in enumerate(paths)}

        def place(found: Diagnostic) -> tuple[int, ...]:
            at = found.position
            return (ranks.get(at.source.path, 0), at.line, at.column) if at else ()

        return sorted(self._kept.values(), key=place) + [
            self._summary(kind, position) for kind, position in self._first_unlisted.items()
        ]

    def _summary(self, kind: Code, position: Position | None) -> Diagnostic:
        unlisted = self._counts[kind] - MOST_OF_A_KIND
        message = f"{unlisted:,} more of this kind, from here on, are not listed"
        return Diagnostic(kind, message, position, data={"unlisted": unlisted})


def clipped(text: str) -> str:
    """Shortens the user's text to a length that a message can hold."""
    return text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 3] + "..."


def quoted(text: str) -> str:
    """The user's own text, as messages show it."""
    return f"'{clipped(text)}'"
