"""Says in two sentences how far over a plant is, where that is worst, and what mends it."""

from collections.abc import Sequence

from fbc.model.refusal import Refusal, Stretch
from fbc.model.wording import counted
from fbc.planner.infeasibility.mends.kind import Mend
from fbc.planner.infeasibility.stretches import Spot
from fbc.planner.infeasibility.why import why
from fbc.planner.result.groups import group_of


def verdict(
    worst: Spot, message: str, undecided: bool, stretches: list[Stretch], mends: Sequence[Mend]
) -> Refusal:
    """The verdict on a plant whose worst conflict has this message."""
    return {
        "summary": _doubt(worst) if undecided else _summary(worst, message, stretches),
        "advice": _advice(mends),
        "stretches": stretches,
        "why": why(worst),
        "mends": [mend.data | {"text": mend.text} for mend in mends],
    }


def _doubt(worst: Spot) -> str:
    place = group_of(worst.part, worst.conflict.cells)
    return f"No schedule was found, and none is ruled out. The plant is tightest at {place}."


def _summary(worst: Spot, message: str, stretches: Sequence[Stretch]) -> str:
    part, conflict = worst
    place = str(group_of(part, conflict.cells))
    opening = "The plant does not fit" if conflict.proven else "The plant fails C1"
    if stretches[1:]:
        opening += f" in {len(stretches):,} places"
    many = stretches[1:] or stretches[0]["groups"] > 1
    if conflict.load <= conflict.capacity or conflict.cause == "window":
        return f"{opening}{'. For one,' if many else ':'} {message}."
    if conflict.station is not None:
        place = f"the station {part.stations[conflict.station].source.name}"
    in_channels = conflict.cause in ("radios", "clock") or (
        conflict.cause in ("ring", "pins") and not part.synchronised
    )
    unit = "radio" if conflict.cause == "radios" else "channel" if in_channels else "grant"
    over = f"{counted(conflict.load - conflict.capacity, unit)} short"
    if conflict.capacity and not in_channels:
        over += f" ({-(-100 * conflict.load // conflict.capacity):,}% full)"
    return f"{opening}: {'at worst ' * bool(many)}it is {over}, at {place}."


def _advice(mends: Sequence[Mend]) -> str:
    if not mends:
        return "No single kind of change was found that mends all of it."
    return f"The gentlest mend found: {mends[0].text}."
