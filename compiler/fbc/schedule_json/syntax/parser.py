"""A JSON file that is read strictly, and whose values can be traced to their lines.

The standard parser does the reading. Positions cost time, so they are found only when asked for.
"""

import json
import math
import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import accumulate
from typing import Any, NoReturn

from fbc.model.codes import output, usual_hint
from fbc.model.diagnostics import Diagnostic, InputError, Related
from fbc.model.source import Position, Source

JsonPath = tuple[str | int, ...]
"""The keys and indices that lead from the top of a file to a value."""

_DEEPEST = 64
_MOST_DIGITS = 4000
_TOKEN = re.compile(r'"(?:[^"\\]++|\\.)*+"(\s*:)?|[\[\]{}]|-?Infinity|NaN|-?[0-9][0-9.eE+-]*')
_GAP = re.compile(r"[\s,:]*")
_SURROGATE_ESCAPE = re.compile(r"\\u[dD][89a-fA-F]")
_SYNTAX_ERRORS = {
    "Expecting property name": "expected a key in double quotes; is there a comma too many?",
    "Expecting ','": "expected a comma or a closing bracket",
    "Expecting ':'": "expected a colon after the key",
    "Expecting value": "expected a value; is there a comma too many?",
    "Extra data": "expected the end of the file",
    "Illegal trailing comma": "no comma may come before a closing bracket",
    "Invalid control": "a line break or tab within text must be written \\n or \\t",
    "Invalid \\": "a backslash within text must be written \\\\",
    "Unterminated": "this text has no closing quote",
}


class JsonFile:
    """A parsed file. Creating one raises `InputError` unless it is strict JSON."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._text = source.text
        self._children: dict[int, dict[str | int, tuple[int, int]]] = {}
        self.value = self._parse()

    def position(self, path: JsonPath) -> Position | None:
        """Where the value at the end of a path is written, if there is one."""
        start = len(self._text) - len(self._text.lstrip())
        end = start + 1
        for step in path:
            span = self._spans_within(start).get(step)
            if span is None:
                return None
            start, end = span
        return self._position(start, end)

    def _parse(self) -> Any:
        try:
            value = json.loads(
                self._text, object_pairs_hook=_object, parse_float=_finite, parse_constant=_finite
            )
        except json.JSONDecodeError as error:
            self._refuse_syntax(error)
        except (ValueError, RecursionError):
            self._refuse_oddities()
            raise
        if _SURROGATE_ESCAPE.search(self._text) or _depth(self._text) > _DEEPEST:
            self._refuse_oddities()
        return value

    def _refuse_syntax(self, error: json.JSONDecodeError) -> NoReturn:
        """Raises the parser's error, in a user's words."""
        rest = self._text[error.pos : error.pos + 7]
        if not self._text.strip():
            fault = "it is empty"
        elif not self._text[error.pos :].strip():
            fault = "it ends too early; was it cut short?"
        elif rest in ("<<<<<<<", "=======", ">>>>>>>"):
            fault = "it holds a merge conflict; take either side and compile again"
        elif rest.startswith(("//", "/*", "#")):
            fault = "JSON has no comments"
        elif not self._text.lstrip().startswith(("{", "[")):
            fault = "a schedule.json begins with `{`; is this another file?"
        else:
            known = (text for start, text in _SYNTAX_ERRORS.items() if error.msg.startswith(start))
            fault = next(known, "it cannot be read from here on")
        self._refuse(f"this file is not valid JSON: {fault}", (error.pos, error.pos + 1))

    def _refuse_oddities(self) -> None:
        """Finds the first thing that the parser took, or choked on, but that we will not have."""
        open_brackets: list[dict[str, tuple[int, int]]] = []
        for token in _TOKEN.finditer(self._text):
            text = token[0]
            if text in "[{":
                open_brackets.append({})
                if len(open_brackets) > _DEEPEST:
                    self._refuse(f"this is nested more than {_DEEPEST} deep", token.span())
            elif text in "]}":
                open_brackets.pop()
            elif text.startswith('"'):
                self._check_text(token, open_brackets[-1] if open_brackets else {})
            elif len(text) > _MOST_DIGITS or not _is_finite(text):
                fault = "is not a number" if text == "NaN" else "is too large a number"
                self._refuse(f"this {fault}", token.span())

    def _check_text(self, token: re.Match[str], keys: dict[str, tuple[int, int]]) -> None:
        """Refuses a string with half a surrogate pair, or a key that its object has already."""
        span = (token.start(), token.start(1) if token[1] else token.end())
        text = json.loads(self._text[slice(*span)])
        if re.search("[\ud800-\udfff]", text):
            self._refuse("this text holds half of a surrogate pair, which is no character", span)
        if token[1] and keys.setdefault(text, span) != span:
            first = Related("it was first given here", self._position(*keys[text]))
            self._refuse(f"the key `{text}` is given twice", span, first)

    def _refuse(self, message: str, span: tuple[int, int], *related: Related) -> NoReturn:
        code, position = output.SCHEDULE_SYNTAX, self._position(*span)
        raise InputError([Diagnostic(code, message, position, usual_hint(code), related)]) from None

    def _spans_within(self, start: int) -> dict[str | int, tuple[int, int]]:
        if start not in self._children:
            self._children[start] = dict(self._scan(start)) if self._text[start] in "[{" else {}
        return self._children[start]

    def _scan(self, start: int) -> Iterator[tuple[str | int, tuple[int, int]]]:
        """Yields the span of each value directly within the object or list at `start`."""
        decode = json.JSONDecoder().raw_decode
        end, index = start + 1, 0
        while self._text[offset := self._skip_gap(end)] not in "]}":
            key: str | int = index
            if self._text[start] == "{":
                key, end = decode(self._text, offset)
                offset = self._skip_gap(end)
            _, end = decode(self._text, offset)
            yield key, (offset, end)
            index += 1

    def _skip_gap(self, offset: int) -> int:
        gap = _GAP.match(self._text, offset)
        return gap.end() if gap else offset

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self._text.split("\n"))]

    def _position(self, start: int, end: int) -> Position:
        line = bisect_right(self._line_starts, start)
        length = min(end, self._line_starts[line] - 1) - start
        return Position(self._source, line, start - self._line_starts[line - 1] + 1, max(1, length))


def _object(pairs: list[tuple[str, Any]]) -> Mapping[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise ValueError("a key is given twice")
    return fields


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError("not a finite number")
    return number


def _is_finite(token: str) -> bool:
    number = re.match(r"-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?", token)
    return number is not None and (not any(number.groups()) or math.isfinite(float(number[0])))


def _depth(valid_json: str) -> int:
    """Measures how deep the brackets nest."""
    unescaped = re.sub(r"\\.", "", valid_json).encode()
    marks = unescaped.translate(None, bytes(set(range(256)) - set(b'[]{}"')))
    # Most text holds no bracket, and leaves only a pair of quotes.
    brackets = b"".join(marks.replace(b'""', b"").split(b'"')[::2])
    return max(accumulate(1 if bracket in b"[{" else -1 for bracket in brackets), default=0)
