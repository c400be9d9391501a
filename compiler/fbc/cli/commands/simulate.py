"""`fbc simulate`."""

from pathlib import Path
from typing import Annotated

import typer

import fbc
from fbc.cli.flags import BUILD_ONLY, Format, Spec, with_settings
from fbc.cli.outcome import show_result, working


@with_settings(without=BUILD_ONLY)
def command(
    settings: fbc.Settings,
    spec: Spec,
    schedule: Annotated[
        Path | None,
        typer.Argument(
            metavar="SCHEDULE", help="A schedule.json, or its folder. Planned anew if left out."
        ),
    ] = None,
    seed: Annotated[
        int, typer.Option(metavar="N", help="The seed of the random sources, drives and losses.")
    ] = 0,
    loss: Annotated[
        bool,
        typer.Option("--loss", help="Drop frames: at random, and as badly as `retries` allows."),
    ] = False,
    loss_rate: Annotated[
        str | None,
        typer.Option(metavar="CHANCE", help="As --loss, with this in place of the spec's `loss`."),
    ] = None,
    messages: Annotated[
        int | None,
        typer.Option(metavar="N", help="As --loss, with N messages in place of a million."),
    ] = None,
    style: Format = "text",
) -> None:
    """Replay traffic through the grants, and test the bounds.

    Exits with 1 if a delay, a backlog or a jitter exceeds what the schedule states, or a vehicle
    loses a frame.

    \b
    Example:
      fbc simulate plant.yaml build/schedule.json --seed 7
      fbc simulate plant.yaml --loss-rate 5%
    """
    with working(style) as progress:
        simulation = fbc.simulate(
            spec,
            schedule,
            seed=seed,
            loss=loss,
            loss_rate=loss_rate,
            messages=messages,
            settings=settings,
            progress=progress,
        )
    show_result(simulation, style)
    if not simulation.within_bounds:
        raise typer.Exit(fbc.RefusedError.exit_code)
