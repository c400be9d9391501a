"""The mend for two unlike faults at once: a deadline out of reach, and too few channels."""

from fbc.planner.infeasibility.mends.deadlines import RELAX_DEADLINES
from fbc.planner.infeasibility.mends.edit import Edit
from fbc.planner.infeasibility.mends.hardware import ADD_CHANNELS, ADD_RADIOS
from fbc.planner.infeasibility.mends.kind import Kind, Mend, Round


def _grow(now: Round) -> Edit | None:
    if any(spot.conflict.cause in ("deadline", "loop") for spot in now.spots):
        return RELAX_DEADLINES.grow(now)
    return ADD_CHANNELS.grow(now) or ADD_RADIOS.grow(now) if now.edit.flows else None


def _text(mend: Mend) -> str:
    later = RELAX_DEADLINES.text(mend) if mend.edit.flows else ""
    return ", and ".join(filter(None, [later, ADD_RADIOS.text(mend)]))


RELAX_AND_ADD = Kind(
    "relax-and-add", _grow, lambda mend: RELAX_DEADLINES.facts(mend) | ADD_RADIOS.facts(mend), _text
)
