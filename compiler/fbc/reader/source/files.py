"""Opens the spec and what it includes, within one budget for them all."""

import gzip
import io
import os
import zlib
from pathlib import Path

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.source import Position, Source
from fbc.model.spelling import nearest
from fbc.reader.source import limits
from fbc.reader.source.decoding import decode
from fbc.reader.source.findings import Findings

_GZIP_SIGNATURE = b"\x1f\x8b"


class FileLoader:
    """Reads and decodes input files, and remembers which."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._bytes_left = limits.INPUT_BYTES
        self.opened: list[Path] = []

    def read(
        self, path: Path, named_at: Position | None = None, *, may_be_gzipped: bool = False
    ) -> Source:
        """Returns a file's text. An `InputError` points at the key that names it, if any."""
        where = named_at or Position(Source(shown(path)))
        try:
            # The spec itself may come through a pipe; an included one would only hang.
            if named_at and path.exists() and not (path.is_file() or path.is_dir()):
                raise OSError(0, "not an ordinary file")
            with path.open("rb") as file:
                data = file.read(self._bytes_left + 1)
        except (OSError, ValueError) as error:
            raise InputError([_unreadable(path, error, where)]) from None
        if may_be_gzipped and data.startswith(_GZIP_SIGNATURE) and len(data) <= self._bytes_left:
            data = _gunzip(path, data, self._bytes_left + 1, where)
        if len(data) > self._bytes_left:
            message = f"{shown(path)} takes the input past the limit of 128 MB"
            raise InputError([limits.exceeded(message, where, "check that it is the right file")])
        self._bytes_left -= len(data)
        self.opened.append(path)
        return decode(shown(path), data, self._findings)


def beside(file: Path, relative: str) -> Path:
    """The path that a file names. Backslashes separate folders too, so specs are portable."""
    return file.parent / relative.replace("\\", "/")


def is_yaml(path: Path) -> bool:
    """Whether an included file is read as YAML, and not as CSV."""
    return path.suffix.lower() in (".yaml", ".yml", ".json")


def shown(path: Path) -> str:
    """Spells a path as messages show it."""
    return Path(os.path.normpath(path)).as_posix()


def _gunzip(path: Path, data: bytes, most: int, where: Position) -> bytes:
    """Unpacks no more than `most` bytes, since a small file can hold any number."""
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            return file.read(most)
    except (OSError, EOFError, zlib.error) as error:
        fault = "is cut short" if isinstance(error, EOFError) else "is damaged"
        message = f"{shown(path)} is gzipped, and {fault}"
        hint = "copy it again, as a binary file; or name the CSV file that it was made from"
        raise InputError([Diagnostic(codes.NOT_TEXT, message, where, hint)]) from None


def _unreadable(path: Path, error: Exception, where: Position) -> Diagnostic:
    """Explains why a file cannot be read, and guesses which was meant."""
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises for a name that is too long)
        specs = [name for name in _names_in(path) if name.endswith((".yaml", ".yml"))]
        message = f"{shown(path)} is a folder, not a file"
        hint = "name a file in it" + (f", such as {shown(path / specs[0])}" if specs else "")
    elif isinstance(error, FileNotFoundError):
        near = nearest(path.name, set(_names_in(path.parent)) - {path.name}, likeness=0.75)
        message = f"{shown(path)} does not exist"
        if near:
            hint = f"did you mean '{near}'?"
        elif where.source.text:
            hint = "the path is relative to the file that names it"
        else:
            hint = "check the path; `fbc init` writes a spec to start from"
    else:
        reason = error.strerror if isinstance(error, OSError) else None
        message = f"{shown(path)} cannot be read: {(reason or 'not a valid path').lower()}"
        hint = "check the path and the file's permissions"
    return Diagnostic(codes.UNREADABLE_FILE, message, where, hint)


def _names_in(folder: Path) -> list[str]:
    try:
        return sorted(path.name for path in folder.iterdir())
    except (OSError, ValueError):
        return []
