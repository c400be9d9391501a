"""Where things lie in an output folder, and which paths may lie there."""

import re
from collections.abc import Iterable

SCHEDULE = "schedule.json"
MANIFEST = ".fbc-manifest"
STAGING = ".fbc-staging"
CELLS = "cells"
VEHICLES = "stations"

_UNPORTABLE = re.compile(
    r"""
      [\x00-\x1f\x7f\\:*?"<>|\ud800-\udfff]
    | (^|/)(/|$)                                        # an empty part, or an absolute path
    | [.\ ](/|$)                                        # `..`, and endings that Windows drops
    | (^|/)(con|prn|aux|nul|com[0-9]|lpt[0-9])([./]|$)  # devices on Windows
    | ^\.fbc-                                           # the writer's own files
    """,
    re.VERBOSE | re.IGNORECASE,
)


def is_portable(path: str) -> bool:
    """Whether a relative POSIX path names an ordinary file below its folder on every system."""
    return _UNPORTABLE.search(path) is None


def parents(paths: Iterable[str]) -> set[str]:
    """Every folder on the way to any of the paths."""
    found: set[str] = set()
    for path in paths:
        while (path := path.rpartition("/")[0]) and path not in found:
            found.add(path)
    return found


def cell_directory(folder: str) -> str:
    """Returns the path of a cell's folder within the output folder."""
    return f"{CELLS}/{folder}"


def station_directory(cell_folder: str, folder: str) -> str:
    """Returns the path of a station's folder within the output folder."""
    return f"{cell_directory(cell_folder)}/stations/{folder}"


def vehicle_directory(folder: str) -> str:
    """Returns the path of a moving station's folder, which belongs to no one cell."""
    return f"{VEHICLES}/{folder}"
