"""The arguments and flags that several commands share."""

import inspect
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

import fbc
from fbc.cli import choices


def _ignorable_codes() -> list[str]:
    return [name for name, code in fbc.CODES.items() if code.severity != "error"]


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
Verbose = Annotated[
    bool, typer.Option("--verbose", help="Show what each of the planner's strategies gained.")
]
Ignore = Annotated[
    list[str] | None,
    typer.Option(
        metavar="CODE",
        help="Leave out this warning or note. May be repeated.",
        autocompletion=_ignorable_codes,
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
        typer.Option(
            "--target",
            metavar="NAME",
            help="One of {targets}. May be repeated.",
            autocompletion=choices.targets,
        ),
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


Command = Callable[..., None]

BUILD_ONLY = ("targets", "templates", "strict")
"""The settings that matter only where files are rendered, or a build can fail."""


def with_settings(without: Collection[str] = ()) -> Callable[[Command], Command]:
    """Turns a command's `settings` parameter into a flag for each setting that it heeds."""
    flags = [p for p in inspect.signature(_settings).parameters.values() if p.name not in without]

    def decorate(command: Command) -> Command:
        def flagged(**arguments: Any) -> None:
            settings = fbc.Settings(**{flag.name: arguments.pop(flag.name) for flag in flags})
            command(**arguments, settings=settings)

        own = inspect.signature(command).parameters
        parameters = [*(own[name] for name in own if name != "settings"), *flags]
        flagged.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        flagged.__annotations__ = {each.name: each.annotation for each in parameters}
        flagged.__doc__ = command.__doc__
        return flagged

    return decorate
