"""What `fbc explain` says of one flow, station or cell."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, slots=True)
class Subject:
    """The explanation of one flow, station or cell."""

    facts: dict[str, Any]
    """As JSON values."""
    lines: list[str]
    """The same for people."""


def indented(lines: Iterable[str]) -> list[str]:
    """Indents the lines that are not blank."""
    return [f"  {line}" if line else "" for line in lines]
