"""The arguments and flags that several commands share."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

import fbc


def _warning_codes() -> list[str]:
    return [name for name, code in fbc.CODES.items() if code.severity == "warning"]


# `readable=False` leaves an unreadable file to the stage that opens it, which explains it better.
Spec = Annotated[Path, typer.Argument(metavar="SPEC", help="The plant's spec.", readable=False)]
Format = Annotated[
    Literal["text", "json", "github", "sarif"],
    typer.Option("--format", help="For people, programs, GitHub's annotations or code scanning."),
]
Report = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="Write the HTML report here, even if the plant does not fit."
    ),
]
Strict = Annotated[bool, typer.Option("--strict", help="Fail on any warning, with exit 1.")]
Ignore = Annotated[
    list[str] | None,
    typer.Option(
        metavar="CODE",
        help="Leave out this warning. May be repeated.",
        autocompletion=_warning_codes,
    ),
]


def _settings(
    admission: Annotated[
        Literal["auto", "exhaustive", "dp", "approx"] | None,
        typer.Option(help="How optional flows are chosen."),
    ] = None,
    epsilon: Annotated[
        str | None, typer.Option(metavar="NUMBER", help="The tolerance of `approx`.")
    ] = None,
    placement: Annotated[
        Literal["spread", "packed"] | None,
        typer.Option(help="Space grants evenly, or pack them from slot 0."),
    ] = None,
    effort: Annotated[
        str | None, typer.Option(metavar="NUMBER", help="Multiply the search budget.")
    ] = None,
    targets: Annotated[
        list[str] | None,
        typer.Option("--target", metavar="NAME", help="json, c, html or rtwifi. May be repeated."),
    ] = None,
    templates: Annotated[
        Path | None, typer.Option(metavar="DIR", help="A folder of your own templates.")
    ] = None,
    baseline: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A schedule to disturb as little as possible."),
    ] = None,
    no_baseline: Annotated[
        bool, typer.Option("--no-baseline", help="Plan afresh, even if the spec names a baseline.")
    ] = False,
    ignore: Ignore = None,
    require_c1: Annotated[
        bool, typer.Option("--require-c1", help="Accept only what passes C1 in the order listed.")
    ] = False,
    strict: Strict = False,
) -> None:
    """Declares one flag for each field of `fbc.Settings`."""


def with_settings(command: Callable[..., None]) -> Callable[..., None]:
    """Turns a command's `settings` parameter into a flag for each setting."""
    flags = inspect.signature(_settings).parameters
    own = inspect.signature(command).parameters

    def flagged(**arguments: Any) -> None:
        settings = fbc.Settings(**{name: arguments.pop(name) for name in flags})
        command(**arguments, settings=settings)

    parameters = [*(own[name] for name in own if name != "settings"), *flags.values()]
    flagged.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    flagged.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    flagged.__doc__ = command.__doc__
    return flagged
