"""Says in a user's words why a file is not YAML.

The parser stops where it can no longer go on, which is often after the mistake. Each function
here looks for one common mistake near that place; the first that finds its own explains it.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass

import yaml

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, Related
from fbc.model.source import Position
from fbc.reader.source.findings import clipped, quoted
from fbc.reader.source.tree import Locator
from fbc.reader.yaml.expansion import too_deep

_UNPRINTABLE = re.compile("[^\t\n -~\x85\xa0-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_CONFLICT_MARKER = re.compile(r"^<{7} ", re.MULTILINE)
_KEY_AND_VALUE = re.compile(r"[ -]*+[\w-]++: ++(?=\S)")
_KEY_WITHOUT_SPACE = re.compile(r"[ -]*+[\w-]++(?::(?=\S)| *+=| ++(?=[^:]*+$))")
_DASH_WITHOUT_SPACE = re.compile(r" *-(?=[A-Za-z{])")
_ODD_ANCHOR = re.compile(r"(?:^|(?<=[-:,] )|(?<=[\[{,])) *+([&*])([^\s,\]}]++)")
_ENTRY_LINE = re.compile(r" *- +\{? *[\w-]+: ")
_KEY_LINE = re.compile(r" *[\w-]+:(?: |$)")
_LOOK_BACK = 200


@dataclass(frozen=True)
class _Stop:
    """Where the parser stopped, and where the construct began that it was reading."""

    locator: Locator
    offset: int
    began: int
    reason: str

    @property
    def text(self) -> str:
        return self.locator.source.text

    def line_at(self, offset: int) -> tuple[int, str]:
        """The start and the text of the line around an offset."""
        position = self.locator.position(offset)
        return offset - position.column + 1, self.locator.source.line(position.line)

    def line_before(self, offset: int) -> tuple[int, str]:
        """The nearest earlier line that holds more than a comment."""
        start, _ = self.line_at(offset)
        for _ in range(_LOOK_BACK):
            if start == 0:
                break
            start, line = self.line_at(start - 1)
            if line.strip() and not line.lstrip().startswith("#"):
                return start, line
        return 0, ""

    def error(self, message: str, offset: int, hint: str, *related: Related) -> Diagnostic:
        return Diagnostic(codes.YAML_SYNTAX, message, self.locator.position(offset), hint, related)


def syntax_error(error: yaml.YAMLError, locator: Locator) -> Diagnostic:
    """Translates the parser's error into the mistake that most likely caused it."""
    stop = _stop_of(error, locator)
    explanations = (explain(stop) for explain in _EXPLANATIONS)
    return next(filter(None, explanations), None) or stop.error(
        "this is not valid YAML",
        stop.offset,
        "check the indentation and the brackets here, and put text with punctuation in quotes",
    )


def swallowed_line(start: int, end: int, locator: Locator) -> Diagnostic | None:
    """Reports a quoted value that runs over a line which is an entry or a key.

    The parser lets an unclosed quote run on to a later inch mark, whatever the indentation.
    """
    opening = locator.position(start)
    before = locator.source.line(opening.line)[: opening.column - 1]
    for number in range(opening.line + 1, locator.position(end).line + 1):
        line = locator.source.line(number)
        is_key = "{" not in before and _KEY_LINE.match(line)
        if (is_key or _ENTRY_LINE.match(line)) and _indent(line) <= _indent(before, " -"):
            return Diagnostic(
                codes.YAML_SYNTAX,
                f"this quote is not closed on its line, and swallows {quoted(line.strip())}",
                opening,
                "close the quote; if the lines below are part of the text, indent them further",
                (
                    Related(
                        "this would be lost", Position(locator.source, number, _indent(line) + 1)
                    ),
                ),
            )
    return None


def _stop_of(error: yaml.YAMLError, locator: Locator) -> _Stop:
    end = len(locator.source.text)
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        found = _UNPRINTABLE.search(locator.source.text)
        return _Stop(locator, found.start() if found else 0, 0, "unprintable")
    offset = min(error.problem_mark.index, end)
    began = min(error.context_mark.index, end) if error.context_mark else offset
    return _Stop(locator, offset, began, f"{error.context} {error.problem}")


def _control_character(stop: _Stop) -> Diagnostic | None:
    if stop.reason != "unprintable":
        return None
    message = f"the control character U+{ord(stop.text[stop.offset]):04X} is not allowed"
    return stop.error(message, stop.offset, "delete it; it may be invisible in your editor")


def _nesting(stop: _Stop) -> Diagnostic | None:
    """Explains nesting that is too deep.

    libyaml reads ahead, and can meet its own limit before fbc sees the first bracket.
    """
    return too_deep(stop.locator.position(stop.offset)) if "nesting" in stop.reason else None


def _merge_conflict(stop: _Stop) -> Diagnostic | None:
    found = _CONFLICT_MARKER.search(stop.text)
    if not found:
        return None
    hint = "keep one side, and delete the <<<<<<<, ======= and >>>>>>> lines"
    return stop.error("the file has an unresolved merge conflict", found.start(), hint)


def _code_fence(stop: _Stop) -> Diagnostic | None:
    start, line = stop.line_at(stop.offset)
    if not line.startswith("```"):
        return None
    hint = "delete this line, and the one that closes the block"
    return stop.error("this line is the fence of a code block in Markdown", start, hint)


def _tab(stop: _Stop) -> Diagnostic | None:
    start, line = stop.line_at(stop.offset)
    if not stop.text.startswith("\t", stop.offset):
        return None
    place = "is indented with" if not line[: stop.offset - start].strip(" -\t") else "has"
    return stop.error(
        f"this line {place} a tab, which YAML does not allow", stop.offset, "use spaces instead"
    )


def _escape(stop: _Stop) -> Diagnostic | None:
    """Explains a bad escape in double quotes, as in a Windows path."""
    if not any(word in stop.reason for word in ("escape", "hexdecimal")):
        return None
    return stop.error(
        "in double quotes a backslash starts an escape, and this one is not valid",
        max(stop.text.rfind("\\", 0, stop.offset + 1), 0),
        "use single quotes, or `/` in a path",
    )


def _open_quote(stop: _Stop) -> Diagnostic | None:
    hint = "add the same kind of quote at the end of the value"
    if "quoted scalar" in stop.reason:
        return stop.error("this quote is never closed", stop.began, hint)
    # An unclosed quote swallows everything up to the next one, and the parser stops after that.
    start, line = stop.line_at(stop.offset)
    closing = re.search(r"[\"']$", line[: stop.offset - start])
    if closing and line[: closing.start()].count(closing[0]) == 0:
        opening = stop.text.rfind(closing[0], 0, start)
        if opening >= 0:
            return stop.error("this quote is not closed on its line", opening, hint)
    return None


def _open_bracket(stop: _Stop) -> Diagnostic | None:
    bracket = stop.text[stop.began : stop.began + 1]
    if "flow" not in stop.reason or bracket not in ("[", "{") or stop.began == stop.offset:
        return None
    closing = "]" if bracket == "[" else "}"
    start, line = stop.line_at(stop.began)
    rest = line[stop.began - start :]
    if rest.count(bracket) > rest.count(closing) and rest.strip() != bracket:
        return stop.error(
            f"this `{bracket}` is not closed",
            stop.began,
            f"add `{closing}` after its last value, and a comma between values",
        )
    return stop.error(
        f"a comma or `{closing}` is missing before this",
        stop.offset,
        "separate values with commas, and put text that holds `:`, `,` or brackets in quotes",
    )


def _anchor_name(stop: _Stop) -> Diagnostic | None:
    for start, line in (stop.line_at(stop.began), stop.line_at(stop.offset)):
        for found in _ODD_ANCHOR.finditer(line.split(" #")[0]):
            mark, name = found.groups()
            usual = re.sub(r"[^A-Za-z0-9_-]", "_", name)
            if usual != name and name[0].isalnum() and start + found.start(1) <= stop.offset:
                return stop.error(
                    "an anchor's name may hold only ASCII letters, digits, `-` and `_`",
                    start + found.start(1),
                    f"write `{mark}{clipped(usual)}`, and rename it alike wherever it is used; "
                    "if this is text, put it in quotes",
                )
    return None


def _special_start(stop: _Stop) -> Diagnostic | None:
    """Explains plain text that starts with one of YAML's indicators."""
    character = stop.text[stop.began : stop.began + 1]
    if "scanning" not in stop.reason or character not in tuple("@`%*&!|>"):
        return None
    message = f"text that starts with '{character}' has a special meaning in YAML"
    return stop.error(message, stop.began, "put the text in quotes")


def _missing_separator(stop: _Stop) -> Diagnostic | None:
    """Explains a key without its colon and space, or a dash without its space."""
    suspects = [stop.line_at(stop.offset), stop.line_before(stop.offset)]
    if "simple key" in stop.reason:
        suspects = [stop.line_at(stop.began)]
    for start, line in suspects:
        code = line.split(" #")[0].rstrip()
        if found := _DASH_WITHOUT_SPACE.match(code):
            message = "a space is missing after this `-`"
            return stop.error(message, start + found.end() - 1, "start each entry with `- `")
        if found := _KEY_WITHOUT_SPACE.match(code):
            message = "a key needs a colon and a space before its value"
            key = clipped(found[0].strip(" -:="))
            return stop.error(message, start + found.end() - 1, f"write `{key}: ...`")
    if "simple key" in stop.reason:
        hint = "write `key: value`, or start a comment with `#`"
        return stop.error("this line has no `:`, so it is not a key", stop.began, hint)
    return None


def _colon_in_value(stop: _Stop) -> Diagnostic | None:
    start, line = stop.line_at(stop.offset)
    found = _KEY_AND_VALUE.match(line)
    if not found or start + found.end() > stop.offset:
        return None
    if "mapping values" in stop.reason:
        message = "a second `: ` on one line is not allowed"
        hint = "put the value in quotes if it is text, or give each key a line of its own"
    else:
        message = "YAML cannot read this as part of the value"
        hint = "put the whole value in quotes if it is text; write a list as [a, b]"
    return stop.error(message, stop.offset, hint)


def _indentation(stop: _Stop) -> Diagnostic | None:
    if not any(word in stop.reason for word in ("block", "mapping values", "document start")):
        return None
    start, line = stop.line_at(stop.offset)
    above_start, above = stop.line_before(stop.offset)
    indent, above_indent = _indent(line), _indent(above, " -")
    is_entry = line.startswith("- ", indent)
    if is_entry and above.startswith("- ", _indent(above)):
        above_indent = _indent(above)
    if indent > above_indent:
        hint = "if the two belong together, line them up"
    elif is_entry:
        hint = "line its dash up with the other dashes of its list"
    else:
        hint = "line it up with the keys that it belongs with, or start a new entry with `- `"
    note = f"the line above starts in column {above_indent + 1}"
    related = [Related(note, stop.locator.position(above_start + above_indent))]
    return stop.error(
        f"this line starts in column {indent + 1}, which does not fit the lines above it",
        start + indent,
        hint,
        *(related if above else ()),
    )


def _indent(line: str, filling: str = " ") -> int:
    return len(line) - len(line.lstrip(filling))


_EXPLANATIONS: tuple[Callable[[_Stop], Diagnostic | None], ...] = (
    _control_character,
    _nesting,
    _merge_conflict,
    _code_fence,
    _tab,
    _escape,
    _open_quote,
    _anchor_name,
    _open_bracket,
    _special_start,
    _missing_separator,
    _colon_in_value,
    _indentation,
)
