"""Cells, stations and flows as the search sees them. A channel is its index in the plant's list.

Each entry keeps its `source` in the plant, for names and positions. The search never reads that.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from fbc.model.plant import Cell, Direction, Flow, Station
from fbc.planner.service.contract import Service
from fbc.planner.service.messages import Messages


@dataclass(frozen=True, slots=True)
class LoweredCell:
    """A vertex of the conflict graph: no two neighbours may hold the same pair."""

    source: Cell
    neighbours: tuple[int, ...]
    own_load: int
    """Grants that it needs for no flow."""
    radios: int
    """The most channels that it may use."""
    own_per_radio: bool = False
    """Its own grants lie on the channels that have stations, at least one on each."""
    stations_per_radio: int | None = None
    route: tuple[int, ...] = ()
    """If this is no base station but a route: the cells whose radios serve it."""


@dataclass(frozen=True, slots=True)
class LoweredStation:
    """One radio, which sends or receives at most once in a slot."""

    source: Station
    cell: int
    fixed: bool
    """All its grants lie on one channel."""
    pin: int | None
    shares_queues: bool = False
    """Its flows in one direction wait in one queue, and so pool their grants."""
    idle_uplink: int = 0
    """Grants that its uplink queue needs while it has no flow."""


class Timing(NamedTuple):
    """A timed flow's place in its loop. A flow that is timed alone is a loop of one."""

    loop: int
    step: int
    """Its number within the loop, which is above those of the flows that it waits for."""
    after: tuple[int, ...]
    """Their steps."""
    processing: int
    release: int | None
    """The loop's; None if that is free."""
    jitter: int | None
    settled: Messages | None = None
    """A release and spans, if they have been chosen. With those it depends on no other flow."""


class LoweredFlow(NamedTuple):
    """`size` tries in each `period`: a token bucket, unless it has a `timing`."""

    source: Flow
    cell: int
    station: int | None
    direction: Direction
    size: int
    period: Fraction
    least: int
    """The fewest grants, whatever its deadline."""
    deadline: int | None
    reward: int | None
    """None if it is required."""
    timing: Timing | None = None

    @property
    def required(self) -> bool:
        """Whether every schedule must carry it."""
        return self.reward is None


class Queue(NamedTuple):
    """Who holds grants within a cell: a flow, a station's shared queue, or the cell itself."""

    station: int | None = None
    direction: Direction | None = None
    flow: int | None = None


OWN = Queue()


@dataclass(frozen=True, slots=True)
class Demand:
    """What one queue needs in order to carry these flows."""

    cell: int
    queue: Queue
    flows: tuple[int, ...]
    service: Service

    @property
    def count(self) -> int:
        """The fewest grants that can serve it."""
        return self.service.count
