"""Names the folder that each cell and station gets in the output."""

import hashlib
import re
import unicodedata
from collections.abc import Iterable

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Cell, Station
from fbc.reader.source.findings import Findings, quoted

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
    """Reports entries whose folders differ only in case."""
    owners: dict[tuple[int | None, str], Cell | Station] = {}
    for entry in entries:
        # The folders of all stations that move lie side by side, whatever their routes.
        parent = entry.cell if isinstance(entry, Station) and not entry.cells else None
        first = owners.setdefault((parent, entry.folder.lower()), entry)
        if first.name != entry.name:
            findings.add(
                Diagnostic(
                    codes.FOLDER_CLASH,
                    f"{noun}s {quoted(first.name)} and {quoted(entry.name)} "
                    "would share a folder on Windows and macOS",
                    entry.origin.of("name"),
                    "rename one, so that they differ in more than upper and lower case",
                    other_party("the other is here", first.origin.of("name")),
                )
            )
