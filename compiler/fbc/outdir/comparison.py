"""Compares an output folder with what it should hold. Nothing here writes or follows a link."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from fbc.model.paths import MANIFEST, STAGING
from fbc.outdir.files import reporting_os_errors
from fbc.outdir.locking import locked
from fbc.outdir.manifest import digest, manifest_bytes, parse_manifest


@dataclass(frozen=True, slots=True)
class FolderComparison:
    """How a folder differs from what it should hold, as sorted paths within it."""

    stale: tuple[str, ...] = ()
    """Files with other contents than they should have."""
    missing: tuple[str, ...] = ()
    left_over: tuple[str, ...] = ()
    """Files that fbc wrote earlier, and would now remove."""
    edited: tuple[str, ...] = ()
    """Those of `stale` that somebody has changed since fbc wrote them."""
    crlf: tuple[str, ...] = ()
    """Those of `stale` that differ only by CRLF line ends, as Git on Windows makes them."""
    disowned: tuple[str, ...] = ()
    """Files that fbc wrote earlier and would now remove, had somebody not changed them."""

    @property
    def up_to_date(self) -> bool:
        return not (self.stale or self.missing or self.left_over)

    @property
    def hint(self) -> str | None:
        if not self.crlf:
            return None
        return (
            "some files differ only by CRLF line ends, which Git may have made on checkout; "
            "put `* -text` in a .gitattributes file in that folder, and compile again"
        )


class Listing:
    """A folder's contents by their exact names, even on a file system that ignores case."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._contents: dict[str, dict[str, os.DirEntry[str]]] = {}

    def entry(self, path: str) -> os.DirEntry[str] | None:
        parent, _, name = path.rpartition("/")
        return self.contents(parent).get(name)

    def is_folder(self, path: str) -> bool:
        entry = self.entry(path)
        return entry is not None and entry.is_dir(follow_symlinks=False) and not _is_junction(entry)

    def contents(self, path: str) -> dict[str, os.DirEntry[str]]:
        if path not in self._contents:
            self._contents[path] = {}
            if self.is_folder(path) if path else self._folder.exists():
                with os.scandir(self._folder / path) as entries:
                    self._contents[path] = {entry.name: entry for entry in entries}
        return self._contents[path]

    @cached_property
    def manifest(self) -> dict[str, set[str]]:
        return parse_manifest(self.read(MANIFEST) or b"")

    def read(self, path: str) -> bytes | None:
        """The bytes of an ordinary file; None for a link, a folder, a pipe or nothing."""
        entry = self.entry(path)
        if entry is None or not entry.is_file(follow_symlinks=False):
            return None
        with open(entry, "rb", buffering=0) as file:  # noqa: PTH123
            return file.read()


def compare_folder(folder: Path, files: Mapping[str, bytes]) -> FolderComparison:
    """Returns what `write_folder` would change."""
    with reporting_os_errors(f"read {folder}"), locked(folder):
        return compare_listing(Listing(folder), files, manifest_bytes(files))


def compare_listing(
    listing: Listing, files: Mapping[str, bytes], manifest: bytes
) -> FolderComparison:
    """Sorts every wanted or listed file by its state. The caller holds the folder's lock."""
    listed = listing.manifest
    found: dict[str, list[str]] = {name: [] for name in FolderComparison.__dataclass_fields__}

    for path in sorted(files.keys() | listed.keys()):
        for state in _states(listing, path, files.get(path), listed.get(path)):
            found[state].append(path)
    # The manifest follows from the other files, so it is named only when nothing else is wrong.
    if not any(found[state] for state in ("stale", "missing", "left_over")):
        for state in _states(listing, MANIFEST, manifest, None):
            found[state].append(MANIFEST)
    if listing.entry(STAGING):
        found["left_over"].insert(0, STAGING)
    return FolderComparison(**{state: tuple(paths) for state, paths in found.items()})


def _states(
    listing: Listing, path: str, wanted: bytes | None, listed: set[str] | None
) -> list[str]:
    """Names the fields of `FolderComparison` in which one path belongs."""
    if listing.entry(path) is None:
        return [] if wanted is None else ["missing"]
    data = listing.read(path)
    if data is not None and data == wanted:
        return []
    forms = [] if data is None else [data, data.replace(b"\r\n", b"\n")]
    as_written = listed is not None and any(digest(form) in listed for form in forms)
    if wanted is None:
        return ["left_over" if as_written else "disowned"]
    if wanted in forms:
        return ["stale", "crlf"]
    return ["stale"] if as_written or listed is None else ["stale", "edited"]


def _is_junction(entry: os.DirEntry[str]) -> bool:
    """Whether this is Windows' second kind of link, which passes for a folder."""
    mount_point = 0xA0000003
    return getattr(entry.stat(follow_symlinks=False), "st_reparse_tag", 0) == mount_point
