"""Brings an output folder up to date, so that no failure leaves old and new tables side by side.

New files are first written in full to a staging folder. Then, by renames alone, every outdated
file leaves, the manifest and schedule.json are replaced, and the new files enter. So whenever
the process dies, schedule.json is whole, and each table that is present agrees with it.
"""

import os
import shutil
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

from fbc.emit.files import make_folder, remove_if_empty, reporting_os_errors, write_new
from fbc.emit.locking import locked
from fbc.emit.manifest import manifest_bytes
from fbc.emit.paths import MANIFEST, SCHEDULE, STAGING, is_portable, parents
from fbc.emit.survey import FolderComparison, Listing, survey
from fbc.model.codes import output
from fbc.model.diagnostics import Diagnostic, InputError

_NEVER_ABSENT = (MANIFEST, SCHEDULE)


def write_folder(folder: Path, files: Mapping[str, bytes]) -> FolderComparison:
    """Makes `folder` hold `files`, and returns how it differed from them before."""
    for path in files:
        if not is_portable(path):
            message = f"{path!r} is not a portable path within the output folder"
            raise InputError([Diagnostic(output.OUTPUT_BLOCKED, message)])
    with reporting_os_errors(f"write {folder}"):
        while True:
            with ExitStack() as lock, ExitStack() as undo:
                make_folder(folder, undo)
                if lock.enter_context(locked(folder)):
                    before = _update(folder, files)
                    undo.pop_all()
                    return before


def _update(folder: Path, files: Mapping[str, bytes]) -> FolderComparison:
    listing = Listing(folder)
    manifest = manifest_bytes(files)
    before = survey(listing, files, manifest)
    if before.up_to_date:
        return before

    entering = {path: files[path] for path in (*before.stale, *before.missing) if path != MANIFEST}
    if listing.read(MANIFEST) != manifest:
        entering[MANIFEST] = manifest
    left_over = [path for path in before.left_over if path != STAGING]
    abandoned = _abandoned_folders(listing, files, set(left_over))
    _check_way_is_clear(folder, listing, list(entering), {*left_over, *abandoned})
    outdated = sorted(set(before.stale).difference(_NEVER_ABSENT, abandoned))

    staging = folder / STAGING
    _discard(staging, is_folder=listing.is_folder(STAGING))
    with ExitStack() as undo:
        staging.mkdir()
        # If undoing fails too, the staging folder goes all the same: the next run mends the rest.
        undo.callback(shutil.rmtree, staging, ignore_errors=True)
        swap = _Swap(folder, undo)
        drafts = {path: swap.draft(path, data) for path, data in entering.items()}
        swap.take_out([*outdated, *left_over])
        swap.remove_folders(abandoned)
        for path in _NEVER_ABSENT:
            if path in drafts:
                swap.replace(drafts.pop(path), path)
        for path, draft in drafts.items():
            swap.bring_in(draft, path)
        undo.pop_all()
    shutil.rmtree(staging, ignore_errors=True)
    return before


class _Swap:
    """The steps of an update. Each first records how to take it back, lest Ctrl-C come between."""

    def __init__(self, folder: Path, undo: ExitStack) -> None:
        self._folder = folder
        self._undo = undo
        self._staged = 0
        self._known_folders: set[str] = set()

    def draft(self, path: str, data: bytes) -> Path:
        draft = self._spare_name()
        write_new(draft, data, durable=path in _NEVER_ABSENT)
        return draft

    def take_out(self, paths: list[str]) -> None:
        for path in paths:
            self._move(self._folder / path, self._spare_name())

    def remove_folders(self, paths: list[str]) -> None:
        for path in paths:
            folder = self._folder / path
            self._undo.callback(folder.mkdir, folder.stat().st_mode, exist_ok=True)
            remove_if_empty(folder)

    def replace(self, draft: Path, path: str) -> None:
        target = self._folder / path
        if not os.path.lexists(target):
            self._move(draft, target)
        elif target.is_symlink() or not target.is_file():
            self.take_out([path])
            self._move(draft, target)
        else:
            backup = shutil.copy2(target, self._spare_name())
            self._undo.callback(_move_if_there, Path(backup), target)
            draft.replace(target)

    def bring_in(self, draft: Path, path: str) -> None:
        for above in parents(path):
            if above not in self._known_folders:
                self._make_folder(self._folder / above)
                self._known_folders.add(above)
        self._move(draft, self._folder / path)

    def _make_folder(self, folder: Path) -> None:
        if folder.is_symlink() or not folder.is_dir():
            self._undo.callback(remove_if_empty, folder)
            folder.mkdir()

    def _move(self, source: Path, target: Path) -> None:
        self._undo.callback(_move_back, source, target)
        source.replace(target)

    def _spare_name(self) -> Path:
        self._staged += 1
        return self._folder / f"{STAGING}/{self._staged}"


def _move_back(source: Path, target: Path) -> None:
    if not os.path.lexists(source):
        _move_if_there(target, source)


def _move_if_there(source: Path, target: Path) -> None:
    if os.path.lexists(source):
        source.replace(target)


def _discard(path: Path, *, is_folder: bool) -> None:
    if is_folder:
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def _abandoned_folders(listing: Listing, files: Mapping[str, bytes], going: set[str]) -> list[str]:
    """Our folders that will hold nothing any more, innermost first."""
    needed = {above for path in files for above in parents(path)}
    former = {above for path in listing.manifest.keys() - files.keys() for above in parents(path)}
    gone = set(going)
    for path in sorted(former - needed, reverse=True):
        if listing.is_folder(path) and all(f"{path}/{n}" in gone for n in listing.contents(path)):
            gone.add(path)
    return sorted(gone - going, reverse=True)


def _check_way_is_clear(folder: Path, listing: Listing, paths: list[str], going: set[str]) -> None:
    obstacles = {
        above: "is a link or a file, where fbc needs a folder of its own"
        for above in {above for path in paths for above in parents(path)}
        if listing.entry(above) and not listing.is_folder(above) and above not in going
    }
    for path in paths:
        if listing.is_folder(path) and path not in going:
            obstacles[path] = "is a folder, where fbc needs to write a file"
    if obstacles:
        hint = "move it away, or choose another output folder; fbc never writes through a link"
        raise InputError(
            Diagnostic(output.OUTPUT_BLOCKED, f"{folder / path} {obstacles[path]}", hint=hint)
            for path in sorted(obstacles)
        )
