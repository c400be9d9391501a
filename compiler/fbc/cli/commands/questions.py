"""`fbc explain` and `fbc size`."""

from typing import Annotated, Literal

import typer

import fbc
from fbc.cli.flags import BUILD_ONLY, Spec, with_settings
from fbc.cli.outcome import show_result, working

_Format = Annotated[
    Literal["text", "json"], typer.Option("--format", help="For people or programs.")
]


@with_settings(without=BUILD_ONLY)
def explain_command(
    settings: fbc.Settings,
    spec: Spec,
    name: Annotated[str, typer.Argument(metavar="NAME", help="A flow, a station or a cell.")],
    style: _Format = "text",
) -> None:
    """Say why a flow was rejected, or where capacity goes.

    For a rejected flow it tries what would admit it; for an admitted one it traces the delay.

    \b
    Example:
      fbc explain plant.yaml face-video
    """
    with working(style) as progress:
        explanation = fbc.explain(spec, name, settings=settings, progress=progress)
    show_result(explanation, style)


@with_settings(without=(*BUILD_ONLY, "baseline", "no_baseline"))
def size_command(settings: fbc.Settings, spec: Spec, style: _Format = "text") -> None:
    """Find superframe lengths and channel counts that carry the plant.

    It works on a plant that does not fit today.

    \b
    Example:
      fbc size plant.yaml
    """
    with working(style) as progress:
        sizing = fbc.size_plant(spec, settings=settings, progress=progress)
    show_result(sizing, style)
