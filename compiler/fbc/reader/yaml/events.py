"""PyYAML's event stream, which is fast, keeps positions and interprets nothing."""

from collections.abc import Iterator
from typing import Any

import yaml

from fbc.model.source import Position
from fbc.reader.source.tree import Locator


def events(text: str) -> Iterator[Any]:
    """Streams the parser's events, from libyaml where PyYAML was built with it."""
    parser = getattr(yaml, "CBaseLoader", yaml.BaseLoader)(text)
    return iter(parser.get_event, None)


def position_of(event: Any, locator: Locator) -> Position:
    """Locates an event in its file."""
    return locator.position(event.start_mark.index, event.end_mark.index)
