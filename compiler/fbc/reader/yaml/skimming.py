"""Counts what a YAML file holds from its text, many times faster than it can be parsed.

Where a layout is not recognised the counts fall short, and the parser finds the rest.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

# Each pattern that is searched for starts with a plain character, which makes that search fast.
_KEY = r"""["']?(?P<key>cells|stations|flows)["']?:"""
_BLANK = r"(?: *+(?:#.*+|---)?\n)*+"
_DASH = rf"{_BLANK}(?P<dash> *-\s)"
_FIRST_BLOCK_LIST = re.compile(rf"(?:{_KEY}.*\n)?{_DASH}")
_LATER_BLOCK_LIST = re.compile(rf"\n{_KEY}.*\n{_DASH}")
_FLOW_LIST = re.compile(r"\[\s*+(?=\{)")
_KEY_BEFORE = re.compile(rf"{_KEY}\s*\Z")
_LOOKED_BACK = 100
_TOP_LEVEL_KEY = re.compile(r"\n[^\s#-]")

_TEXT = r"""(?:[^{}"'#]++|"[^"\\]*+(?:\\.[^"\\]*+)*+"|'[^']*+')"""
_MAPPING = rf"\{{(?:{_TEXT}|\{{{_TEXT}*+\}})*+\}}\s*+,?\s*+"
_RUNS = [(size, re.compile(f"(?:{_MAPPING}){{{size}}}")) for size in (1000, 1)]
_WORDS_IN_BRACKETS = re.compile(r"\[(?:(?<=: \[)|(?<=- \[))[-\w.,\s]*+")
_NEIGHBOURS = re.compile(r"""neighbou?rs"?: *\[([^\]\[{}'#&*!\\]*+)\]""")
_NAME = re.compile(r'"[^"]*+"|[^\s,"][^,]*+')


class SkimmedList(NamedTuple):
    """A file's `cells`, `stations` or `flows`, or the list that is the whole file."""

    key: str | None
    span: tuple[int, int]
    """Where its key is written."""
    entries: int


def skim_lists(text: str, most: int) -> Iterator[SkimmedList]:
    """Yields the lists at the top of a file. Counting may stop once it has passed `most`."""
    yield from _block_lists(text)
    yield from _flow_lists(text, most)


def flat_lists(text: str) -> Iterator[tuple[int, int]]:
    """Yields the start and the commas of each list of bare words or numbers in brackets."""
    for found in _WORDS_IN_BRACKETS.finditer(text):
        yield found.start(), text.count(",", *found.span())


def neighbour_lists(text: str) -> Iterator[tuple[int, int]]:
    """Yields the start of each `neighbours` in brackets, and how many different names it has."""
    for found in _NEIGHBOURS.finditer(text):
        yield found.start(), len(set(_NAME.findall(found[1])))


def _block_lists(text: str) -> Iterator[SkimmedList]:
    for found in filter(None, (_FIRST_BLOCK_LIST.match(text), *_LATER_BLOCK_LIST.finditer(text))):
        end = _TOP_LEVEL_KEY.search(text, found.end())
        later = text.count("\n" + found["dash"], found.start("dash"), end.start() if end else None)
        yield SkimmedList(found["key"], found.span("key"), 1 + later)


def _flow_lists(text: str, most: int) -> Iterator[SkimmedList]:
    """Lists in brackets, as JSON has them. Their key starts a line, or is within one brace."""
    is_json = text[:_LOOKED_BACK].lstrip().startswith("{")
    depth = seen = entries = 0
    while entries <= most and (found := _FLOW_LIST.search(text, seen)):
        start = found.start()
        depth += text.count("{", seen, start) - text.count("}", seen, start)
        entries, seen = _mappings(text, found.end(), most)
        key = _KEY_BEFORE.search(text, max(0, start - _LOOKED_BACK), start)
        if key and depth == is_json and (is_json or text[key.start() - 1 : key.start()] in "\n"):
            yield SkimmedList(key["key"], key.span("key"), entries)
        elif start < _LOOKED_BACK and not text[:start].strip():
            yield SkimmedList(None, found.span(), entries)


def _mappings(text: str, start: int, most: int) -> tuple[int, int]:
    """Counts the mappings in braces that follow each other, and says where they end."""
    count = 0
    for size, run in _RUNS:
        while count <= most and (found := run.match(text, start)):
            count, start = count + size, found.end()
    return count, start
