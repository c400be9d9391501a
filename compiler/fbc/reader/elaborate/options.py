"""Reads `options`, and lets the command line's flags win."""

from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

from fbc.model.codes import BY_NAME
from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Options
from fbc.model.spelling import nearest
from fbc.platforms import DEFAULT_PLATFORM, PLATFORMS, TARGETS, Platform
from fbc.reader.context import ReadContext
from fbc.reader.schema.records import Record, ValueList
from fbc.reader.source.files import beside
from fbc.reader.source.findings import Findings, quoted
from fbc.reader.source.tree import Container, ListNode, Node

_PATHS = ("templates", "baseline")


def platform_of(spec: Record) -> Platform:
    """Returns the platform that the spec names, or the default if it names no valid one."""
    return PLATFORMS.get(spec.values.get("platform", ""), DEFAULT_PLATFORM)


def read_options(
    spec: Record, path: Path, overrides: Mapping[str, object], context: ReadContext
) -> Options:
    """Merges the spec's options with the flags. Those that a flag replaces are checked too."""
    stated = spec.section("options").values
    flags = _read_flags(overrides, context)
    platform = platform_of(spec)
    for values in (stated, flags):
        _check_ignore(values.get("ignore"), context.findings)
        if "platform" not in spec.broken:
            _check_targets(values.get("targets"), platform, context.findings)
    chosen = stated | flags
    chosen |= {key: beside(path, stated[key]) for key in _PATHS if key in stated}
    chosen |= {key: Path(flags[key]) for key in _PATHS if key in flags}
    chosen |= {key: Fraction(chosen[key]) for key in ("epsilon", "effort") if key in chosen}
    default_targets = Options().targets + tuple(each.name for each in platform.targets)
    chosen["targets"] = _distinct(chosen["targets"]) if "targets" in chosen else default_targets
    chosen["ignore"] = frozenset(_distinct(chosen["ignore"]) if "ignore" in chosen else ())
    return Options(**chosen, require_c1=bool(overrides.get("require_c1")))


def _read_flags(overrides: Mapping[str, object], context: ReadContext) -> dict[str, Any]:
    """Validates the command line's values by the schema of the options that they replace."""
    rules = context.validator.root.properties["options"].properties
    flags = {}
    for key, given in overrides.items():
        if key == "require_c1":
            continue
        flag = "`--target`" if key == "targets" else f"`--{key}`"
        value = context.validator.value(_as_node(given), rules[key], flag, Container(), None)
        if value is not None:
            flags[key] = value
    return flags


def _as_node(given: object) -> Node:
    if isinstance(given, list):
        return ListNode([str(each) for each in given])
    return str(given)


def _distinct(series: ValueList) -> tuple[str, ...]:
    return tuple(dict.fromkeys(value for _, value in series.accepted()))


def _check_targets(series: ValueList | None, platform: Platform, findings: Findings) -> None:
    """Reports a target that belongs to another platform."""
    if series is None:
        return
    for rank, target in series.accepted():
        owners = [name for name, each in PLATFORMS.items() if TARGETS[target] in each.targets]
        if owners and platform.name not in owners:
            findings.add(
                Diagnostic(
                    codes.CONTRADICTION,
                    f"the target `{target}` needs `platform: {owners[0]}`",
                    series.node.value_position(rank),
                    "set the platform at the top of the spec, or drop the target",
                )
            )


def _check_ignore(series: ValueList | None, findings: Findings) -> None:
    """Reports an ignored code that is unknown, or is an error's."""
    if series is None:
        return
    known = sorted(name for name, code in BY_NAME.items() if code.severity != "error")
    for rank, name in series.accepted():
        if name in known or findings.skips(codes.INVALID_VALUE):
            continue
        if name in BY_NAME:
            message = f"`{name}` is an error, and only warnings and notes can be ignored"
            hint = "remove it from `ignore`"
        else:
            near = nearest(name, known, likeness=0.6)
            message = f"there is no warning or note {quoted(name)} to ignore"
            hint = f"did you mean `{near}`?" if near else f"the codes are {', '.join(known)}"
        position = series.node.value_position(rank)
        findings.add(Diagnostic(codes.INVALID_VALUE, message, position, hint))
