"""The user's own templates: found, run in a sandbox, and blamed at their own lines."""

import difflib
import json
import re
import traceback
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from jinja2 import FunctionLoader, TemplateNotFound, TemplateSyntaxError, Undefined, UndefinedError
from jinja2.exceptions import SecurityError
from jinja2.sandbox import ImmutableSandboxedEnvironment

from fbc.emit.builtin_templates import SUFFIX, make_environment
from fbc.emit.decoding import read_source
from fbc.emit.paths import is_portable
from fbc.model.codes import Code, output
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.source import Position, Source

SCOPES = ("plant", "cell", "station", "node")

_LARGEST_RESULT = 10_000_000


def template_files(templates: Path | None) -> list[Path]:
    """Every file that a template in this folder could read."""
    if templates is None:
        return []
    return sorted(
        path
        for path in templates.rglob("*")
        if path.is_file() and not any(p.startswith(".") for p in path.relative_to(templates).parts)
    )


class UserTemplates:
    def __init__(self, folder: Path) -> None:
        self._files = {path.relative_to(folder).as_posix(): path for path in template_files(folder)}
        self._sources: dict[str, Source] = {}
        self._environment = make_environment(
            _Sandbox, loader=FunctionLoader(self._load), finalize=_printable
        )
        # These two would make the output differ from run to run.
        del self._environment.filters["random"], self._environment.globals["lipsum"]
        self._check_names(folder)

    def names(self, scope: str) -> list[str]:
        prefix = f"{scope}/"
        return sorted(
            name.removeprefix(prefix)
            for name in self._files
            if name.startswith(prefix) and name.endswith(SUFFIX)
        )

    def render(self, name: str, context: Mapping[str, Any]) -> bytes:
        try:
            return self._environment.get_template(name).render(context).encode()
        except InputError:
            raise
        except Exception as error:  # A template can raise anything, and none of it is fbc's bug.
            raise InputError([self._diagnose(name, error, context)]) from None

    def blame(self, name: str, code: Code, message: str, hint: str) -> Diagnostic:
        """An error in a template as a whole."""
        return Diagnostic(code, message, Position(Source(str(self._files[name]))), hint)

    def _check_names(self, folder: Path) -> None:
        rendered = [(scope, name) for scope in SCOPES for name in self.names(scope)]
        if not rendered:
            state = "holds no template to render" if folder.is_dir() else "is not a folder"
            hint = f"fbc renders plant/X{SUFFIX}, cell/X{SUFFIX} and station/X{SUFFIX} to X"
            raise InputError(
                [Diagnostic(output.TEMPLATE_MISPLACED, f"{folder} {state}", hint=hint)]
            )
        unportable = [
            self.blame(
                f"{scope}/{name}",
                output.TEMPLATE_MISPLACED,
                "this template's output could not be named on every system",
                'rename it: avoid \\ : * ? " < > |, a final dot, and device names such as `aux`',
            )
            for scope, name in rendered
            if not is_portable(name.removesuffix(SUFFIX))
        ]
        if unportable:
            raise InputError(unportable)

    def _load(self, name: str) -> tuple[str, str, None] | None:
        if name not in self._files:
            return None
        source = read_source(self._files[name], output.TEMPLATE_ERROR)
        self._sources[source.path] = source
        return source.text, source.path, None

    def _diagnose(self, name: str, error: Exception, context: Mapping[str, Any]) -> Diagnostic:
        # Jinja rewrites tracebacks so that a template's frames carry its own file and line.
        places = [
            (frame.f_code.co_filename, line)
            for frame, line in traceback.walk_tb(error.__traceback__)
            if frame.f_code.co_filename in self._sources
        ]
        path, line = places[-1] if places else (str(self._files[name]), 1)
        message, hint, culprit = _explain(error, context)
        text = self._sources[path].line(line)
        found = re.search(rf"(?<!\w){re.escape(culprit)}(?!\w)", text) if culprit else None
        start, end = found.span() if found else (len(text) - len(text.lstrip()), len(text))
        position = Position(self._sources[path], line, start + 1, max(1, end - start))
        if not isinstance(error, TemplateSyntaxError):
            message += _subject(context)
        return Diagnostic(output.TEMPLATE_ERROR, message, position, hint)


class _Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset({"*", "**"})

    def call_binop(self, context: Any, operator: str, left: Any, right: Any) -> Any:
        if _result_size(operator, left, right) > _LARGEST_RESULT:
            raise SecurityError(f"the result of `{operator}` would be too large")
        return super().call_binop(context, operator, left, right)

    def getattr(self, obj: Any, attribute: str) -> Any:
        # A field of the user's called `items` or `values` must not lose to the method.
        if isinstance(obj, dict) and attribute in obj:
            return obj[attribute]
        return self._with_suggestion(super().getattr(obj, attribute), obj, attribute)

    def getitem(self, obj: Any, argument: Any) -> Any:
        return self._with_suggestion(super().getitem(obj, argument), obj, argument)

    def _with_suggestion(self, value: Any, owner: Any, key: Any) -> Any:
        fields = owner if isinstance(owner, dict) else getattr(owner, "_fields", None)
        if not isinstance(value, Undefined) or fields is None or hasattr(owner, str(key)):
            return value
        return self.undefined(
            json.dumps([str(key), list(map(str, fields))]), exc=_MissingFieldError
        )


class _MissingFieldError(UndefinedError):
    """Its message is the missing name and the fields that exist, as JSON."""


def _result_size(operator: str, left: Any, right: Any) -> int:
    if operator == "**":
        whole = isinstance(left, int) and isinstance(right, int)
        return int(left.bit_length() * right) if whole else 0
    for sequence, times in ((left, right), (right, left)):
        if isinstance(sequence, str | list | tuple) and isinstance(times, int):
            return len(sequence) * times
    return 0


def _printable(value: Any) -> Any:
    """Refuses what would print as a memory address."""
    if isinstance(value, Iterator):
        raise TypeError("a sequence cannot be printed as it is: add `| list` or `| join`")
    if callable(value) and not isinstance(value, Undefined):
        raise TypeError("a function cannot be printed: add `()` to call it")
    return value


def _explain(error: Exception, context: Mapping[str, Any]) -> tuple[str, str | None, str | None]:
    """A message, a hint, and the word to underline."""
    if isinstance(error, _MissingFieldError):
        name, fields = json.loads(str(error))
        return f"there is no field `{name}` here", _suggest(name, fields), name
    if isinstance(error, UndefinedError) and (
        bare := re.match(r"'(\w+)' is undefined", str(error))
    ):
        return f"`{bare[1]}` is not defined", _suggest(bare[1], list(context)), bare[1]
    if isinstance(error, TemplateNotFound):
        hint = "name it by its path within the templates folder, with forward slashes"
        return f"there is no template `{error.name}`", hint, str(error.name)
    if isinstance(error, TemplateSyntaxError):
        return f"this template cannot be parsed: {error.message}", None, None
    if isinstance(error, SecurityError):
        hint = "templates may read the schedule, but not change it or reach beyond it"
        return f"the sandbox stopped this template: {error}", hint, None
    if isinstance(error, RecursionError):
        return "this template includes or calls itself without end", None, None
    return f"this template failed: {error or type(error).__name__}", None, None


def _suggest(name: str, known: list[str]) -> str:
    if near := difflib.get_close_matches(name, known, n=1, cutoff=0.7):
        return f"did you mean `{near[0]}`? For what may be absent, use `is defined` or `| default`"
    return f"there are {', '.join(known)}. For what may be absent, use `is defined` or `| default`"


def _subject(context: Mapping[str, Any]) -> str:
    for scope in ("station", "cell"):
        if context.get(scope):
            return f" (for {scope} {context[scope]['name']})"
    return ""
