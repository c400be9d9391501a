"""Writes single files and folders so that a failure leaves nothing behind."""

import errno
import os
import secrets
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from fbc.model.codes import output
from fbc.model.diagnostics import Diagnostic, InputError

_HINTS = {
    errno.ENOSPC: "free some room on that disk",
    errno.EACCES: "check its permissions, or choose another place",
    errno.EROFS: "choose a place that can be written",
    errno.EEXIST: "a file stands where a folder is needed; move it, or choose another place",
    errno.ENOTDIR: "a file stands where a folder is needed; move it, or choose another place",
    errno.EISDIR: "name a file, not a folder",
}


def write_file(path: Path, data: bytes) -> None:
    """Replaces a file all at once. One that already holds `data` keeps its modification time."""
    with reporting_os_errors(f"write {path}"), ExitStack() as undo:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # A pipe or a terminal cannot be replaced.
            return
        real = Path(os.path.realpath(path))
        if real.exists() and real.read_bytes() == data:
            return
        make_folder(real.parent, undo)
        draft = real.with_name(f".fbc-{secrets.token_hex(8)}")
        undo.callback(draft.unlink, missing_ok=True)
        write_new(draft, data, durable=True)
        draft.replace(real)
        undo.pop_all()


def write_new(path: Path | str, data: bytes, *, durable: bool) -> None:
    """Creates a file that must not exist yet. If `durable`, it waits for the disk."""
    with open(path, "xb") as file:  # noqa: PTH123
        file.write(data)
        if durable:
            file.flush()
            os.fsync(file.fileno())


def make_folder(folder: Path, undo: ExitStack) -> None:
    """Makes a folder and its parents. Unwinding `undo` removes those that were new."""
    for each in (*reversed(folder.parents), folder):
        if not each.is_dir():
            each.mkdir(exist_ok=True)
            undo.callback(remove_if_empty, each)


def remove_if_empty(folder: Path | str) -> None:
    """Removes a folder, unless it holds something or is gone already."""
    with suppress(OSError):
        Path(folder).rmdir()


@contextmanager
def reporting_os_errors(attempt: str) -> Iterator[None]:
    """Turns an `OSError` in the block into an `InputError`: cannot do `attempt`."""
    try:
        yield
    except OSError as error:
        message = f"cannot {attempt}: {error.strerror or error}"
        hint = _HINTS.get(error.errno or 0)
        raise InputError([Diagnostic(output.OUTPUT_FAILED, message, hint=hint)]) from None
