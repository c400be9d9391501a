"""The user's own templates: found, run in a sandbox, and blamed at their own lines."""

import difflib
import re
import traceback
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from jinja2 import TemplateNotFound, TemplateSyntaxError, UndefinedError
from jinja2.exceptions import SecurityError

from fbc.emit.editions import Edition
from fbc.emit.templating.builtin_templates import SHARED_C, SUFFIX, builtin_text
from fbc.emit.templating.sandbox import MissingFieldError, make_sandbox
from fbc.model.codes import Code, output, usual_hint
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.paths import is_portable
from fbc.model.source import Position, Source
from fbc.schedule_json.syntax.decoding import read_source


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
    """The templates in the user's folder. Any failure of one becomes a diagnostic."""

    def __init__(self, folder: Path, scopes: Sequence[str], edition: Edition) -> None:
        self._scopes, self._edition = scopes, edition
        self._files = {path.relative_to(folder).as_posix(): path for path in template_files(folder)}
        self._sources: dict[str, Source] = {}
        self._environment = make_sandbox(self._load)
        self._check_names(folder)

    def names(self, scope: str) -> list[str]:
        """Lists the templates of one scope."""
        prefix = f"{scope}/"
        return sorted(
            name.removeprefix(prefix)
            for name in self._files
            if name.startswith(prefix) and name.endswith(SUFFIX)
        )

    def render(self, name: str, context: Mapping[str, Any]) -> bytes:
        """Runs a template, or raises `InputError` at the line that failed."""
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
        """Refuses a folder with nothing to render, or with a misplaced or unportable name."""
        rendered = [(scope, name) for scope in self._scopes for name in self.names(scope)]
        if astray := list(self._in_misnamed_folders()):
            raise InputError(astray)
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

    def _in_misnamed_folders(self) -> Iterator[Diagnostic]:
        """Reports templates in `cells/` or `Cell/`, which would never be rendered."""
        for name in self._files:
            top = name.partition("/")[0]
            meant = top.lower().removesuffix("s")
            if meant in self._scopes and top != meant and name.endswith(SUFFIX):
                message, hint = f"fbc renders nothing in `{top}/`", f"rename the folder `{meant}`"
                yield self.blame(name, output.TEMPLATE_MISPLACED, message, hint)

    def _load(self, name: str) -> tuple[str, str, None] | None:
        if name not in self._files:
            return (builtin_text(name, self._edition), name, None) if name == SHARED_C else None
        source = read_source(self._files[name], output.TEMPLATE_ERROR)
        self._sources[source.path] = source
        return source.text, source.path, None

    def _diagnose(self, name: str, error: Exception, context: Mapping[str, Any]) -> Diagnostic:
        """Turns a template's exception into a diagnostic at its line."""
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
        code = output.TEMPLATE_ERROR
        return Diagnostic(code, message, position, hint or usual_hint(code))


def _explain(error: Exception, context: Mapping[str, Any]) -> tuple[str, str | None, str | None]:
    """Words an exception as a message, a hint, and the word to underline."""
    if isinstance(error, MissingFieldError):
        hint = _suggest(error.name, error.fields)
        return f"there is no field `{error.name}` here", hint, error.name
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
    return f"this template failed: {str(error) or type(error).__name__}", None, None


def _suggest(name: str, known: list[str]) -> str:
    near = difflib.get_close_matches(name, known, n=1, cutoff=0.7)
    offer = f"did you mean `{near[0]}`?" if near else f"the names here are {', '.join(known)}."
    return f"{offer} For what may be absent, use `is defined` or `| default`"


def _subject(context: Mapping[str, Any]) -> str:
    for scope in ("station", "cell"):
        if context.get(scope):
            return f" (for {scope} {context[scope]['name']})"
    return ""
