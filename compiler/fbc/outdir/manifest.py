"""The list of the files that fbc wrote into a folder, in the format of `sha256sum`."""

import hashlib
import re
from collections.abc import Mapping

from fbc.model.paths import is_portable

_ENTRY = re.compile(r"^([0-9a-f]{64})  ([^\r\n]+)\r?$", re.MULTILINE)


def digest(data: bytes) -> str:
    """Returns the SHA-256 of a file's bytes, as the manifest spells it."""
    return hashlib.sha256(data).hexdigest()


def manifest_bytes(files: Mapping[str, bytes]) -> bytes:
    """Returns the manifest of these files."""
    return "".join(f"{digest(files[path])}  {path}\n" for path in sorted(files)).encode()


def parse_manifest(data: bytes) -> dict[str, set[str]]:
    """The digests listed for each path. After a merge conflict, a path may have two.

    Anybody may have written the manifest, so a path that fbc would never write is dropped.
    """
    digests: dict[str, set[str]] = {}
    for listed, path in _ENTRY.findall(data.decode("utf-8-sig", "replace")):
        if is_portable(path):
            digests.setdefault(path, set()).add(listed)
    return digests
