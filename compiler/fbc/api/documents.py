"""What the commands' JSON documents have in common."""

from typing import Any


def with_route(entry: dict[str, Any]) -> dict[str, Any]:
    """Returns a flow's or station's entry with `cells` as a list, or without if it has no route."""
    return {
        key: list(value) if key == "cells" else value
        for key, value in entry.items()
        if key != "cells" or value
    }
