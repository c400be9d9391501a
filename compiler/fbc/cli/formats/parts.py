"""The pieces of a diagnostic that several formats show alike."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from fbc import Diagnostic, Position


def with_column(message: str, position: Position | None) -> str:
    """Adds a CSV column's name to a message, since it says more than a character's number."""
    heading = position.heading if position else None
    if not heading or heading.lower() == "name" or f"`{heading}`" in message:
        return message
    return f"{message} (column '{heading}')"


def paragraph(found: Diagnostic, notes: Sequence[str] = ()) -> list[str]:
    """Lists a diagnostic's lines of text, for a format that has a single message."""
    hint = [f"hint: {found.hint}"] if found.hint else []
    return [with_column(found.message, found.position), *notes, *found.details, *hint]


def from_working_folder(position: Position) -> Path:
    """Returns a file's path from the working folder, which in CI is the checkout."""
    path = Path(position.source.path)
    with suppress(OSError, ValueError):
        return path.relative_to(Path.cwd())
    return path
