"""Keeps the user's text from acting on a terminal or on a CI runner that reads the log."""

import re
import unicodedata

# Controls, direction overrides and other invisible marks, surrogates, and line separators.
_HIDDEN_CATEGORIES = frozenset({"Cc", "Cf", "Cs", "Zl", "Zp"})
# GitHub obeys `::` at the start of a line, and `##[` anywhere; Azure `##vso[`; TeamCity its own.
_RUNNER_COMMAND = re.compile(r"(?<=^:)(?=:)|(?<=##)(?=\w*\[)")


def visible(text: str) -> str:
    """Spells out every character that has no glyph, as Python would."""
    if text.isprintable():
        return text
    return "".join(
        ascii(character)[1:-1]
        if unicodedata.category(character) in _HIDDEN_CATEGORIES
        else character
        for character in text
    )


def printable(line: str) -> str:
    """One line that is only text, wherever it is shown."""
    line = visible(line)
    words = line.lstrip()
    return line[: len(line) - len(words)] + _RUNNER_COMMAND.sub(r"\\", words)
