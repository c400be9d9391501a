"""The templates that come with fbc, and the settings that they share with the user's."""

from collections.abc import Iterable, MutableMapping
from importlib import resources
from typing import Any, TypeVar

from jinja2 import Environment, FunctionLoader, StrictUndefined, select_autoescape

from fbc.emit.editions import CURRENT, Edition
from fbc.emit.templating.c_text import c_comment, c_identifier, c_string
from fbc.schedule_json.syntax.printer import json_text

SUFFIX = ".j2"
SHARED_C = "c/shared.h.j2"
"""Both C headers include this, so a user's copy of either must be able to."""

AnyEnvironment = TypeVar("AnyEnvironment", bound=Environment)


class _BuiltinEnvironment(Environment):
    """An environment whose globals never change once a template is loaded."""

    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        # Each rendering copies them, which is slow from Jinja's own chain of mappings.
        return {**self.globals, **(d or {})}


def make_environment(kind: type[AnyEnvironment], **settings: Any) -> AnyEnvironment:
    """Creates a Jinja environment with fbc's settings and filters."""
    markup = [f"{extension}{SUFFIX}" for extension in ("html", "htm", "xml", "svg")]
    environment = kind(
        autoescape=select_autoescape(markup),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
        **settings,
    )
    environment.filters.update(
        c_string=c_string,
        c_comment=c_comment,
        c_identifier=c_identifier,
        c_bytes=_c_bytes,
        json=json_text,
    )
    # In a table of many slots, this is much faster than Jinja's `loop.index0`.
    environment.globals["enumerate"] = enumerate
    return environment


def builtin_environment(edition: Edition = CURRENT) -> Environment:
    """Creates the environment that runs one release's own templates."""
    loader = FunctionLoader(lambda name: builtin_text(name, edition))
    return make_environment(_BuiltinEnvironment, loader=loader)


def builtin_text(name: str, edition: Edition = CURRENT) -> str:
    """Reads a built-in template by its path within `templates/`."""
    file = resources.files("fbc.templates").joinpath(edition.template_path(name))
    return file.read_text(encoding="utf-8")


def builtin_names(target: str, scope: str, edition: Edition) -> list[str]:
    """The templates of a target that are rendered once for each plant, cell, station or node."""
    folder = resources.files("fbc.templates").joinpath(edition.template_path(f"{target}/{scope}"))
    found = folder.iterdir() if folder.is_dir() else ()
    return sorted(entry.name for entry in found if entry.name.endswith(SUFFIX))


def _c_bytes(mac: str | Iterable[int]) -> str:
    octets = mac if isinstance(mac, str) else bytes(mac).hex(":")
    return "{0x" + octets.replace(":", ", 0x") + "}"
