"""Diagnostics for people: the place, the message, the underlined line and a hint."""

import os
import sys
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TextIO

from fbc import Diagnostic, Position
from fbc.cli.formats.escape import printable
from fbc.cli.formats.parts import with_column
from fbc.cli.formats.refusal import other_stretches, verdict_lines

_MOST_ERRORS_OF_A_KIND = 20
_MOST_WARNINGS_OF_A_KIND = 5
_MOST_STRETCHES = 5
_GROUPED = "flow-rejected"
_EXCERPT_WIDTH = 120
_LONGEST_LINE = 1000
_STYLES = {"error": "1;31", "warning": "1;33", "note": "1;36", "gutter": "34", "strong": "1"}


def print_text(diagnostics: Sequence[Diagnostic]) -> None:
    """Prints diagnostics for people, in colour on a terminal."""
    console = _Console(_takes_colour(sys.stderr), sys.stderr.encoding or "utf-8")
    sys.stderr.writelines("\n".join(block) + "\n\n" for block in console.blocks(diagnostics))


def _takes_colour(stream: TextIO) -> bool:
    if os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return False
    return stream.isatty()


@dataclass(frozen=True)
class _Console:
    """Lays diagnostics out for one stream, in the characters and colours that it can show."""

    colour: bool
    encoding: str

    def blocks(self, diagnostics: Sequence[Diagnostic]) -> Iterator[list[str]]:
        """Lays out each diagnostic. Errors come last, where the eye lands when the command ends."""
        notes = [found for found in diagnostics if found.severity == "note"]
        yield from self._first_of_each_kind(notes, _MOST_WARNINGS_OF_A_KIND)
        warnings = [found for found in diagnostics if found.severity == "warning"]
        yield from self._first_of_each_kind(
            [found for found in warnings if found.code != _GROUPED], _MOST_WARNINGS_OF_A_KIND
        )
        if rejected := [found for found in warnings if found.code == _GROUPED]:
            yield list(self._group(rejected))
        errors = [found for found in diagnostics if found.severity == "error"]
        if groups := [found for found in errors if "stretch" in found.data]:
            yield from self._refusal(groups)
        others = [found for found in errors if "stretch" not in found.data]
        yield from self._first_of_each_kind(others, _MOST_ERRORS_OF_A_KIND)

    def _refusal(self, groups: list[Diagnostic]) -> Iterator[list[str]]:
        """The verdict, the worst group in full, and a line or two for each other stretch."""
        yield [self._paint(self._safe(line), "strong") for line in verdict_lines(groups[0])]
        yield list(self._diagnostic(groups[0]))
        lines, others = [], other_stretches(groups)
        for found, stretch in others[:_MOST_STRETCHES]:
            lines.append(self._headline(found))
            lines += [f"  {self._safe(stretch['summary'])}"] if stretch["summary"] else []
        if (more := len(others) - _MOST_STRETCHES) > 0:
            lines.append(f"  ... and {more:,} more; `--format json` lists them all")
        if lines:
            yield lines

    def _first_of_each_kind(self, found: list[Diagnostic], most: int) -> Iterator[list[str]]:
        seen: Counter[str] = Counter()
        hidden: Counter[tuple[str, str]] = Counter()
        for diagnostic in found:
            seen[diagnostic.code] += 1
            if seen[diagnostic.code] <= most and "unlisted" not in diagnostic.data:
                yield list(self._diagnostic(diagnostic))
            else:
                hidden[diagnostic.severity, diagnostic.code] += diagnostic.data.get("unlisted", 1)
        for (severity, code), count in hidden.items():
            label = self._paint(f"{severity}[{code}]", severity)
            yield [f"{label}: {count:,} more of this kind, not shown"]

    def _group(self, rejected: list[Diagnostic]) -> Iterator[str]:
        """Lists the first few rejected flows, with no excerpt: their lines are not wrong."""
        for found in rejected[:_MOST_WARNINGS_OF_A_KIND]:
            yield self._headline(found)
        if (more := len(rejected) - _MOST_WARNINGS_OF_A_KIND) > 0:
            yield f"  ... and {more:,} more; `--format json` lists all {len(rejected):,}"
        yield from self._hint(rejected[0])

    def _diagnostic(self, found: Diagnostic) -> Iterator[str]:
        yield self._headline(found)
        yield from self._excerpt(found.position, found.severity)
        for message, position in found.related:
            yield self._line(position, "note", "note", message)
            yield from self._excerpt(position, "note")
        if found.details:
            yield from ("", *(f"  {self._safe(line)}".rstrip() for line in found.details))
            if found.hint:
                yield ""
        yield from self._hint(found)

    def _headline(self, found: Diagnostic) -> str:
        label = f"{found.severity}[{found.code}]"
        return self._line(found.position, label, found.severity, found.message)

    def _line(self, position: Position | None, label: str, style: str, message: str) -> str:
        place = self._paint(self._safe(f"{position}:"), "strong") + " " if position else ""
        return f"{place}{self._paint(label, style)}: {self._safe(with_column(message, position))}"

    def _hint(self, found: Diagnostic) -> Iterator[str]:
        if found.hint:
            yield f"  {self._paint('hint', 'note')}: {self._safe(found.hint)}"

    def _excerpt(self, position: Position | None, style: str) -> Iterator[str]:
        """Shows the source line, with carets under the value."""
        line = position.source.line(position.line) if position else ""
        if not (position and line):
            return
        before, marked, after = _window(line, position.column - 1, position.length)
        indent, width = (_width(self._safe(part)) for part in (before, before + marked))
        number = f"{position.line:>4}"
        yield f"{self._paint(f'{number} |', 'gutter')} {self._safe(before + marked + after)}"
        carets = self._paint("^" * max(1, width - indent), style)
        yield f"{self._paint(' ' * len(number) + ' |', 'gutter')} {' ' * indent}{carets}"

    def _safe(self, text: str) -> str:
        if len(text) > _LONGEST_LINE:
            text = text[:_LONGEST_LINE] + "..."
        return printable(text).encode(self.encoding, "backslashreplace").decode(self.encoding)

    def _paint(self, text: str, style: str) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if self.colour else text


def _window(line: str, start: int, length: int) -> tuple[str, str, str]:
    """What is shown before the mark, under it and after it, clipped to fit a screen."""
    before, marked, after = line[:start], line[start : start + length], line[start + length :]
    if len(line) > _EXCERPT_WIDTH:
        third = _EXCERPT_WIDTH // 3
        if len(before) > third:
            before = "..." + before[-third:]
        if len(marked) > third:
            marked, after = marked[:third], "..."
        elif len(after) > third:
            after = after[:third] + "..."
    before, marked, after = (part.replace("\t", "    ") for part in (before, marked, after))
    return before, marked, after


def _width(text: str) -> int:
    """Counts the columns that text takes in a terminal."""
    return sum(
        0 if unicodedata.combining(each) else 1 + (unicodedata.east_asian_width(each) in "WF")
        for each in text
    )
