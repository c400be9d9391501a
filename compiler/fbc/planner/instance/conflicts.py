"""Why the required traffic has no schedule, proved or not."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from fbc.planner.service.messages import Span

Cause = Literal[
    "clique",  # cells that all hear each other need more pairs than there are
    "c1-row",  # `--require-c1`: a row that is no clique is too heavy
    "ring",  # an odd ring needs more than it can get
    "station",  # one radio needs more grants than there are slots
    "radios",  # a cell needs more channels than it has radios
    "deadline",  # a flow's deadline is out of reach, even alone
    "loop",  # timed flows cannot arrive in time, even alone
    "window",  # releases and deadlines force too many grants into a few slots
    "pins",  # pins tie too much of a clique to one channel
    "clock",  # without a common clock, a clique needs more channels than there are
    "layout",  # an exact search found that the loads cannot be laid out
    "channels",  # ... that the stations cannot be packed into the channels
    "slots",  # ... that no choice of slots serves the radios and deadlines
    "undecided",  # the search got stuck here
]


@dataclass(frozen=True, slots=True)
class Conflict:
    """Cells that cannot all be served, and the `load` that passes a `capacity` if one does."""

    cause: Cause
    cells: Sequence[int]
    load: int = 0
    capacity: int = 0
    flows: Sequence[int] = ()
    """The flows at fault, where that is not all that the cells require."""
    station: int | None = None
    channel: int | None = None
    window: Span | None = None
    """Slots of the superframe; or, for a loop whose release is free, slots since that."""

    @property
    def too_late(self) -> bool:
        """Whether some messages cannot be in time, however little else the cells require."""
        return self.cause in ("deadline", "loop", "window")

    @property
    def proven(self) -> bool:
        """Whether it shows that no schedule exists."""
        return self.cause not in ("undecided", "c1-row")
