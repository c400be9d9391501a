"""What a caller may say over the head of the spec's `options`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

StrPath = str | PathLike[str]
Progress = Callable[[str], None]
"""Is told, in a few words, what fbc is working on."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """The command line's flags. Whatever is left at None, the spec decides.

    Paths are relative to the working folder.
    """

    admission: str | None = None
    epsilon: float | str | None = None
    placement: str | None = None
    effort: float | str | None = None
    targets: Sequence[str] | None = None
    templates: StrPath | None = None
    baseline: StrPath | None = None
    ignore: Sequence[str] | None = None
    no_baseline: bool = False
    """Plan afresh, even if the spec names a baseline."""
    require_c1: bool = False
    strict: bool = False
    """Fail a compile, a check or a verification on any warning that is not ignored."""


NO_SETTINGS = Settings()


def overrides(settings: Settings) -> dict[str, object]:
    """The options that were given, as the spec's reader takes them."""
    converters: dict[str, Callable[..., object]] = {
        "admission": str,
        "epsilon": str,
        "placement": str,
        "effort": str,
        "targets": _as_list,
        "templates": Path,
        "baseline": Path,
        "ignore": _as_list,
    }
    given = {
        key: convert(value)
        for key, convert in converters.items()
        if (value := getattr(settings, key)) is not None
    }
    return given | {"require_c1": True} if settings.require_c1 else given


def as_flags(settings: Settings) -> list[str]:
    """The flags that make `fbc compile` write what these settings describe."""
    flags = ["--no-baseline"] if settings.no_baseline else []
    for key, value in overrides(settings).items():
        flag = {"targets": "--target", "require_c1": "--require-c1"}.get(key, f"--{key}")
        for item in value if isinstance(value, list) else [value]:
            flags += [flag] if item is True else [flag, str(item)]
    return flags


def _as_list(values: Sequence[str]) -> list[str]:
    return [values] if isinstance(values, str) else list(values)
