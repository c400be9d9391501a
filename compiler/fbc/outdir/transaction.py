"""The steps by which files leave and enter an output folder, each of which can be taken back."""

# A plant has many thousands of files, and pathlib would cost more than the system calls do.
# ruff: noqa: PTH102, PTH105, PTH112, PTH113, PTH114, PTH118

import os
import shutil
from contextlib import ExitStack
from pathlib import Path

from fbc.model.paths import STAGING
from fbc.outdir.files import remove_if_empty, write_new


class Transaction:
    """Moves files into and out of a folder, with an undo log.

    Each step first records how to undo it, lest Ctrl-C come between. Paths are relative.
    """

    def __init__(self, folder: Path, undo: ExitStack) -> None:
        self._top = os.path.join(folder, "")
        self._undo = undo
        self._staged = 0
        self._known_folders = {""}

    def draft(self, data: bytes, *, durable: bool) -> str:
        """Writes a new file into the staging folder, and returns its path."""
        draft = self._spare_name()
        write_new(draft, data, durable=durable)
        return draft

    def take_out(self, path: str) -> None:
        """Moves a file out to the staging folder."""
        self._move(self._top + path, self._spare_name())

    def remove_folder(self, path: str) -> None:
        folder = Path(self._top + path)
        self._undo.callback(folder.mkdir, folder.stat().st_mode, exist_ok=True)
        remove_if_empty(folder)

    def replace(self, draft: str, path: str) -> None:
        """Puts a draft in a file's place, so that an ordinary file is never absent meanwhile."""
        target = self._top + path
        if os.path.isfile(target) and not os.path.islink(target):
            backup = shutil.copy2(target, self._spare_name())
            self._undo.callback(_move_if_there, backup, target)
            os.replace(draft, target)
            return
        if os.path.lexists(target):
            self.take_out(path)
        self._move(draft, target)

    def bring_in(self, draft: str, path: str) -> None:
        """Moves a draft to a path that is free."""
        self._make_folder(path.rpartition("/")[0])
        self._move(draft, self._top + path)

    def _make_folder(self, path: str) -> None:
        if path in self._known_folders:
            return
        self._make_folder(path.rpartition("/")[0])
        folder = self._top + path
        if not os.path.isdir(folder) or os.path.islink(folder):
            self._undo.callback(remove_if_empty, folder)
            os.mkdir(folder)
        self._known_folders.add(path)

    def _move(self, source: str, target: str) -> None:
        self._undo.callback(_move_back, source, target)
        os.replace(source, target)

    def _spare_name(self) -> str:
        self._staged += 1
        return f"{self._top}{STAGING}/{self._staged}"


def _move_back(source: str, target: str) -> None:
    if not os.path.lexists(source):
        _move_if_there(target, source)


def _move_if_there(source: str, target: str) -> None:
    if os.path.lexists(source):
        os.replace(source, target)
