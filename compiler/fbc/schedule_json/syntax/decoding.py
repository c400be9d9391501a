"""Reads a text file, however an editor or a shell has saved it."""

import json
from functools import partial
from itertools import islice
from pathlib import Path

from fbc.model.codes import Code, usual_hint
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.source import Position, Source

_MOST_BYTES = 2**29
_PIECE = 2**20


def read_source(path: Path, code: Code) -> Source:
    """The file's text, without a byte-order mark and with LF line ends."""
    data = _read_bytes(path, code)
    encoding = json.detect_encoding(data)
    try:
        return Source(str(path), _with_lf(data.decode(encoding)))
    except UnicodeDecodeError as error:
        before = _with_lf(error.object[: error.start].decode(encoding, "replace"))
        source = Source(str(path), _with_lf(data.decode(encoding, "replace")))
        position = Position(source, before.count("\n") + 1, len(before) - before.rfind("\n"))
        message = f"this file is not text in {encoding.removesuffix('-sig').upper()}"
        raise InputError([Diagnostic(code, message, position, "save it as UTF-8")]) from None


def _read_bytes(path: Path, code: Code) -> bytes:
    try:
        with path.open("rb") as file:
            # In pieces, since a pipe or a device has no size to look at first.
            pieces = iter(partial(file.read, _PIECE), b"")
            data = b"".join(islice(pieces, _MOST_BYTES // _PIECE + 1))
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise _unreadable(code, f"cannot read {path}: {cause}") from None
    if len(data) > _MOST_BYTES:
        raise _unreadable(code, f"{path} is larger than the limit of 512 MiB")
    return data


def _unreadable(code: Code, message: str) -> InputError:
    return InputError([Diagnostic(code, message, hint=usual_hint(code))])


def _with_lf(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")
