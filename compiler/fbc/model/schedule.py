"""All that schedule.json says. It stands without its plant, so entries refer by name."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

from fbc.model.plant import (
    NO_NOTES,
    AdmissionMethod,
    Direction,
    FlowSpec,
    Notes,
    Superframe,
    Tuning,
)
from fbc.model.source import NOWHERE, Origin

Layout = Literal["chain", "chordal", "ring", "bipartite", "general"]


class Grant(NamedTuple):
    """One (slot, channel) pair. Without a flow it is the cell's own, or a station's upkeep."""

    slot: int
    channel: int
    flow: str | None = None
    station: str | None = None
    direction: Direction | None = None

    @property
    def is_upkeep(self) -> bool:
        """Whether it keeps up a station's link, and carries no flow."""
        return self.flow is None and self.station is not None


class Radio(NamedTuple):
    """An access point with stations, on a platform that sends beacons."""

    channel: int
    tsf_offset_us: int


class Crowding(NamedTuple):
    """A cell's load, and the heaviest group of mutual neighbours found around it."""

    load: int
    group: tuple[str, ...]
    group_load: int
    vehicles: tuple[str, ...] = ()
    """The moving stations that compete with the whole group. `group_load` counts each once."""


@dataclass(frozen=True, slots=True)
class ScheduledCell:
    """A cell and its slot table."""

    name: str
    folder: str
    grants: tuple[Grant, ...]
    """By slot, then by channel number."""
    neighbours: tuple[str, ...] = ()
    radios: tuple[Radio, ...] = ()
    position: tuple[Fraction, ...] | None = None
    own_load: int = 0
    radio_limit: int | None = None
    crowding: Crowding | None = None
    notes: Notes = NO_NOTES
    origin: Origin = field(default=NOWHERE, compare=False, repr=False)
    macs: tuple[str, ...] = ()
    mote_channels: tuple[int | None, ...] = ()
    """If it sends beacons: the channel of each address, or None for one without a grant."""
    clock_from: str | None = None
    """None on a coordinator, and where cells send no beacons."""
    beacon_slot: int | None = None


@dataclass(frozen=True, slots=True)
class ScheduledStation:
    """A station, and the channel that it was given."""

    name: str
    folder: str
    cell: str
    tuning: Tuning = "fixed"
    channel: int | None = None
    """Where a fixed station stays; None if it hops, or has neither a grant nor a pin."""
    mac: str | None = None
    cells: tuple[str, ...] = ()
    """Its route in the plant's order, if it moves. Each of these cells lists its grants."""
    notes: Notes = NO_NOTES
    origin: Origin = field(default=NOWHERE, compare=False, repr=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class ScheduledFlow(FlowSpec[str]):
    """A flow, and the service that it got. Its cell and station are names."""

    admitted: bool
    fragments: int = 0
    worst_delay: int | None = None
    worst_backlog: int | None = None
    """⌈c + r(T + 1)⌉. Like the delay, it is the whole queue's where flows share one.
    A timed flow's is its `tries`, since each message is gone before the next."""
    release: int | None = None
    """If it is timed: the slot of its loop's first release, from which its delays count."""
    jitter: int | None = None
    """If it is timed: its longest delay less its shortest."""
    miss_probability: float | None = None
    misses_survived: int | None = None
    trips_per_day: float | None = None
    reason: str | None = None
    """Why it was not admitted."""


@dataclass(frozen=True, slots=True)
class Admission:
    """The reward earned and a proved ceiling on any schedule's, both in thousandths."""

    method: AdmissionMethod = "auto"
    reward: int = 0
    bound: int = 0

    @property
    def optimal(self) -> bool:
        return self.reward == self.bound


@dataclass(frozen=True, slots=True)
class Schedulability:
    """The paper's claims about the cells' numbers of grants, in the order listed."""

    topology: Layout = "general"
    c1: bool = False
    c2: bool = False


@dataclass(frozen=True, slots=True)
class Schedule:
    """The slot tables of a whole plant, with the service that each flow gets."""

    superframe: Superframe
    cells: tuple[ScheduledCell, ...]
    stations: tuple[ScheduledStation, ...] = ()
    flows: tuple[ScheduledFlow, ...] = ()
    name: str | None = None
    platform: str = "generic"
    synchronised: bool = True
    admission: Admission = Admission()
    schedulability: Schedulability = Schedulability()
    length_unit: str | None = None
    """The unit of the cells' positions; None if the spec names none."""
    origin: Origin = field(default=NOWHERE, compare=False, repr=False)
