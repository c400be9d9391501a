"""Keeps two runs out of one folder, without leaving a lock file in it."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path


@contextmanager
def locked(folder: Path) -> Iterator[bool]:
    """Waits for the folder. Yields False if the run before has meanwhile removed it."""
    with ExitStack() as held:
        try:
            before = _lock_itself(folder, held) or _lock_by_proxy(folder, held)
            still_there = os.path.samestat(before, folder.stat())
        except FileNotFoundError:
            still_there = False
        yield still_there


def _lock_itself(folder: Path, held: ExitStack) -> os.stat_result | None:
    """Locks the folder with `flock`; None where that cannot be done."""
    if sys.platform == "win32":
        return None
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
    held.callback(os.close, descriptor)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
    except OSError:
        return None
    return os.fstat(descriptor)


def _lock_by_proxy(folder: Path, held: ExitStack) -> os.stat_result:
    """Locks a temporary file in the folder's place, for Windows and network drives."""
    from filelock import FileLock

    key = hashlib.sha256(os.fsencode(os.path.normcase(folder.resolve()))).hexdigest()
    held.enter_context(FileLock(Path(tempfile.gettempdir(), f"fbc-{key}.lock")))
    return folder.stat()
