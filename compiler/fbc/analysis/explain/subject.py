"""What `fbc explain` says of one flow, station or cell."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, slots=True)
class Subject:
    facts: dict[str, Any]
    """As JSON values."""
    lines: list[str]
    """The same for people."""


def indented(lines: Iterable[str]) -> list[str]:
    return [f"  {line}" if line else "" for line in lines]
