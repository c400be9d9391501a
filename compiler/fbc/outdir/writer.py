"""Brings an output folder up to date, so that no failure leaves old and new tables side by side.

New files are first written in full to a staging folder. Then, by renames alone, every outdated
file leaves, the manifest and schedule.json are replaced, and the new files enter. So whenever
the process dies, schedule.json is whole, and each table that is present agrees with it.
"""

import shutil
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

from fbc.model.codes import output
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.paths import MANIFEST, SCHEDULE, STAGING, is_portable, parents
from fbc.outdir.comparison import FolderComparison, Listing, compare_listing
from fbc.outdir.files import make_folder, reporting_os_errors
from fbc.outdir.locking import locked
from fbc.outdir.manifest import manifest_bytes
from fbc.outdir.transaction import Transaction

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
    """Stages, swaps and cleans up, in a folder that is locked."""
    listing = Listing(folder)
    manifest = manifest_bytes(files)
    before = compare_listing(listing, files, manifest)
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
        transaction = Transaction(folder, undo)
        drafts = {
            path: transaction.draft(data, durable=path in _NEVER_ABSENT)
            for path, data in entering.items()
        }
        for path in (*outdated, *left_over):
            transaction.take_out(path)
        for path in abandoned:
            transaction.remove_folder(path)
        for path in _NEVER_ABSENT:
            if path in drafts:
                transaction.replace(drafts.pop(path), path)
        for path, draft in drafts.items():
            transaction.bring_in(draft, path)
        undo.pop_all()
    shutil.rmtree(staging, ignore_errors=True)
    return before


def _discard(path: Path, *, is_folder: bool) -> None:
    if is_folder:
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def _abandoned_folders(listing: Listing, files: Mapping[str, bytes], going: set[str]) -> list[str]:
    """Our folders that will hold nothing any more, innermost first."""
    needed = parents(files)
    former = parents(listing.manifest.keys() - files.keys())
    gone = set(going)
    for path in sorted(former - needed, reverse=True):
        if listing.is_folder(path) and all(f"{path}/{n}" in gone for n in listing.contents(path)):
            gone.add(path)
    return sorted(gone - going, reverse=True)


def _check_way_is_clear(folder: Path, listing: Listing, paths: list[str], going: set[str]) -> None:
    """Refuses to start if a link, a file or a folder is in a new file's way."""
    obstacles = {
        above: "is a link or a file, where fbc needs a folder of its own"
        for above in parents(paths)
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
