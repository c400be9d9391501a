"""The names of one list: each is given once, and every reference to it is checked."""

import hashlib
import re
import unicodedata
from collections.abc import Iterable

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Cell, Station
from fbc.model.source import Position
from fbc.model.wording import counted, listed
from fbc.spec.findings import Findings, quoted, related
from fbc.spec.includes import Entries
from fbc.spec.suggest import nearest_in_sorted
from fbc.spec.tree import NULLS, Container

_PORTABLE = re.compile(r"[A-Za-z0-9_-]+")
_RESERVED_ON_WINDOWS = re.compile(r"CON|PRN|AUX|NUL|COM[0-9]|LPT[0-9]", re.IGNORECASE)
_LONGEST_STEM = 40


def folder_name(name: str) -> str:
    """The name itself if every file system takes it; otherwise a likeness and a digest of it."""
    if _PORTABLE.fullmatch(name) and not _RESERVED_ON_WINDOWS.fullmatch(name):
        return name
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    stem = "-".join(re.findall("[A-Za-z0-9_]+", letters))[:_LONGEST_STEM]
    digest = hashlib.sha256(name.encode()).hexdigest()[:8]
    return f"{stem}-{digest}" if stem else digest


def check_folders(noun: str, entries: Iterable[Cell | Station], findings: Findings) -> None:
    owners: dict[tuple[int | None, str], Cell | Station] = {}
    for entry in entries:
        parent = entry.cell if isinstance(entry, Station) else None
        first = owners.setdefault((parent, entry.folder.lower()), entry)
        if first.name != entry.name:
            findings.add(
                Diagnostic(
                    codes.FOLDER_CLASH,
                    f"{noun}s {quoted(first.name)} and {quoted(entry.name)} "
                    "would share a folder on Windows and macOS",
                    entry.origin.of("name"),
                    "rename one, so that they differ in more than upper and lower case",
                    related("the other is here", first.origin.of("name")),
                )
            )


class Names:
    def __init__(self, noun: str, entries: Entries, findings: Findings) -> None:
        self._noun = noun
        self._findings = findings
        self._is_whole = entries.is_whole
        self._unknown: dict[str, list[tuple[Container, object]]] = {}
        self.indices: dict[str, int] = {}
        for index, record in enumerate(entries.records):
            name = record.values.get("name")
            if name is None:
                self._is_whole = False
            elif self.indices.setdefault(name, index) != index:
                self._is_whole = False  # One of the two was probably meant to be another.
                if not findings.skips(codes.DUPLICATE_NAME):
                    first = entries.records[self.indices[name]]
                    self._refuse_repeat(name, record.position("name"), first.position("name"))

    def find(self, name: str, parent: Container, key: object) -> int | None:
        """The index of the entry that the value at `key` refers to."""
        index = self.indices.get(name)
        if index is None:
            self._unknown.setdefault(name, []).append((parent, key))
        return index

    def report_unknown(self, other: "Names") -> None:
        """One error for each unknown name, however often it is used."""
        if not (self._unknown and self._is_whole):
            return
        known = sorted(self.indices, key=str.casefold)
        for name, uses in self._unknown.items():
            if self._findings.skips(codes.UNKNOWN_NAME):
                continue
            first, *later = (parent.value_position(key) for parent, key in uses[:2])
            count = f" (it is named {counted(len(uses), 'time')})" if later else ""
            self._findings.add(
                Diagnostic(
                    codes.UNKNOWN_NAME,
                    f"there is no {self._noun} {quoted(name)}{count}",
                    first,
                    self._hint(name, known, other),
                    related("named again here", later[0]) if later and later[0] != first else (),
                )
            )

    def _hint(self, name: str, known: list[str], other: "Names") -> str:
        if name in other.indices:
            return f"{quoted(name)} is a {other._noun}, and a {self._noun} is needed here"
        if near := nearest_in_sorted(name, known):
            return f"did you mean {quoted(near)}?"
        if name in NULLS:
            return "where there is none, leave the key out"
        if not known:
            return f"list it under `{self._noun}s`"
        names = listed([quoted(each) for each in self.indices])
        return f"add it to `{self._noun}s`, which has {names}"

    def _refuse_repeat(self, name: str, position: Position | None, first: Position | None) -> None:
        hint = "rename one of them"
        if position and _is_cut_by_comment(position):
            hint = "` #` starts a comment; to keep it in the name, put the name in quotes"
        self._findings.add(
            Diagnostic(
                codes.DUPLICATE_NAME,
                f"there are two {self._noun}s named {quoted(name)}",
                position,
                hint,
                related("the first is here", first),
            )
        )


def _is_cut_by_comment(position: Position) -> bool:
    rest = position.source.line(position.line)[position.column - 1 + position.length :]
    return re.match(r" #\S", rest) is not None
