"""A validated spec. Times are in slots, sizes in fragments, and entries refer by index."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from operator import attrgetter
from pathlib import Path
from typing import Any, Generic, Literal, TypeVar

from fbc.model.airtime import AirInterface
from fbc.model.source import NOWHERE, Origin

Direction = Literal["uplink", "downlink"]
Tuning = Literal["fixed", "hopping"]
AdmissionMethod = Literal["auto", "exhaustive", "dp", "approx"]
PlacementStyle = Literal["spread", "packed"]

Reference = TypeVar("Reference", int, str)
"""How one entry refers to another: by index in a plant, and by name in a schedule."""

REWARD_SCALE = 1000
"""Rewards are held in thousandths, so that all sums are exact."""

# No advice may go beyond these, since no spec could follow it.
MOST_REWARD = 1_000_000 * REWARD_SCALE
MOST_SLOTS = 65_535
MOST_CHANNELS = 256
MOST_TABLE_ENTRIES = 10**8
"""Cells times slots times channels."""


@dataclass(frozen=True, slots=True)
class Superframe:
    """The repeating table: T `slots` by F `channels`."""

    slots: int
    channels: tuple[int, ...]
    reserved: tuple[int, ...] = ()
    """Sorted; the spec's own and the platform's."""
    slot_time_ns: int | None = None
    fragment_bytes: int | None = None

    @property
    def usable_slots(self) -> int:
        return self.slots - len(self.reserved)

    @property
    def capacity(self) -> int:
        """The number of (slot, channel) pairs that can be granted."""
        return len(self.channels) * self.usable_slots

    def widened(self, more: int) -> "Superframe":
        """Returns a copy with so many more channels, whose numbers stand in for the user's."""
        first = max(self.channels) + 1
        return replace(self, channels=(*self.channels, *range(first, first + more)))


@dataclass(frozen=True, slots=True)
class Notes:
    """The user's own words on an entry, passed through to the output."""

    description: str | None = None
    extras: Mapping[str, Any] = field(default_factory=dict)
    """The `x-` keys, as JSON values."""


NO_NOTES = Notes()


@dataclass(frozen=True, slots=True)
class Cell:
    """A base station and the area that it serves."""

    name: str
    folder: str
    """A portable folder name, unique among cells on a case-blind file system."""
    neighbours: tuple[int, ...] = ()
    """Sorted and symmetric, whichever way the spec stated them."""
    position: tuple[Fraction, ...] | None = None
    load: int = 0
    radios: int | None = None
    """The most channels that the cell uses over a whole superframe; None for all."""
    notes: Notes = NO_NOTES
    origin: Origin = field(default=NOWHERE, compare=False, repr=False)
    macs: tuple[str, ...] = ()
    """An address for each of its radios, if the spec gives any."""
    clock_from: str | None = None
    """The neighbour whose beacons give it the time, by name."""
    beacon_slot: int | None = None
    """None until `clockings` has chosen it, along with every `clock_from`."""


@dataclass(frozen=True, slots=True)
class Station:
    """A device with one radio, in one cell or on a route through several."""

    name: str
    folder: str
    cell: int
    tuning: Tuning = "fixed"
    channel: int | None = None
    """The number of the channel that the spec pins it to."""
    mac: str | None = None
    """Six or eight bytes, in lower case, with colons."""
    cells: tuple[int, ...] = ()
    """Its route, sorted, of which `cell` is the first. Empty unless it moves between cells."""
    notes: Notes = NO_NOTES
    origin: Origin = field(default=NOWHERE, compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class FlowSpec(Generic[Reference]):
    """What a spec says of a flow: `size` fragments (c) in each `period` of slots (p).

    It is a token bucket, which may start at any instant, unless it is `timed`.
    The plant's flows and the schedule's both inherit these fields, so each is declared only here.
    """

    name: str
    cell: Reference
    period: Fraction
    size: int = 1
    station: Reference | None = None
    direction: Direction = "uplink"
    spare: int = 0
    """Grants per superframe beyond what its rate needs."""
    deadline: int | None = None
    """The one in force: the spec's own, or its watchdog's if that is shorter."""
    reward: int | None = None
    """In thousandths; None for a required flow."""
    cells: tuple[Reference, ...] = ()
    """Its station's route, if that moves."""
    release_asked: int | Literal["auto"] | None = None
    """The spec's `release`."""
    after: tuple[str, ...] = ()
    """The flows whose messages it waits for, by name."""
    processing: int = 0
    jitter_limit: int | None = None
    """The spec's `jitter`."""
    retries: int = 0
    """The number in force, which `reliability` may have raised."""
    reliability: Fraction | None = None
    loss: Fraction | None = None
    """The chance that one try fails: its station's, its worst cell's or the radio's."""
    watchdog: Fraction | None = None
    notes: Notes = NO_NOTES
    origin: Origin = field(default=NOWHERE, compare=False, repr=False)

    @property
    def required(self) -> bool:
        """Whether the build fails without it."""
        return self.reward is None

    @property
    def tries(self) -> int:
        """The grants that one message may use."""
        return self.size + self.retries

    @property
    def timed(self) -> bool:
        """Whether its application runs on the superframe's clock."""
        return self.release_asked is not None or bool(self.after)

    @property
    def watchdog_deadline(self) -> int | None:
        """The deadline that its watchdog implies."""
        return None if self.watchdog is None else math.floor(self.watchdog - self.period)

    def suits(self, slots: int) -> bool:
        """Whether its period is whole slots that divide the superframe, or a multiple of it."""
        period, parts = self.period.as_integer_ratio()
        return parts == 1 and (slots % period == 0 or period % slots == 0)

    def cycle(self, slots: int) -> int:
        """A timed flow's period in a superframe of so many slots, which a longer one counts as."""
        return min(int(self.period), slots)

    def longer_cycles(self, slots: int) -> list[int]:
        """The longer periods that a timed flow could have in that superframe, shortest first."""
        return [n for n in range(self.cycle(slots) + 1, slots + 1) if slots % n == 0]

    def least_grants(self, slots: int) -> int:
        """The grants that keep up with its tries: the paper's ⌈cT/p⌉, and its spares."""
        period, parts = (self.cycle(slots), 1) if self.timed else self.period.as_integer_ratio()
        return -(-self.tries * slots * parts // period) + self.spare

    def terms(self) -> dict[str, Any]:
        """Returns the value of each of the `FLOW_TERMS`."""
        return dict(zip(FLOW_TERMS, _values_of_terms(self), strict=True))


FLOW_TERMS = tuple(
    each.name for each in fields(FlowSpec) if each.name not in ("name", "notes", "origin")
)
"""The fields that say what a flow asks for. A baseline, schedule.json and the verifier take them
all from here, so that none can overlook a new one."""
_values_of_terms = attrgetter(*FLOW_TERMS)


@dataclass(frozen=True, slots=True)
class Flow(FlowSpec[int]):
    """A flow of a plant. Its cell and station are indices."""


@dataclass(frozen=True, slots=True)
class Rules:
    """What a platform's radio stack demands, as constraints that name no platform."""

    shared_queues: bool = False
    """A station's flows in one direction share one first-in first-out queue."""
    upkeep: bool = False
    """Every station has an uplink grant, and every radio with stations a grant of the cell's
    own. The cell's `load` counts towards the latter, and stays on radios with stations."""
    stations_per_radio: int | None = None
    """The most stations that a cell serves on one channel."""
    beacon_interval_ns: int | None = None
    """The time between a radio's beacons. Each radio with stations gets a clock offset within
    it, in whole superframes, to keep its beacons apart from its neighbours'."""
    queue_depth: int | None = None
    """The most downlink frames that a radio holds, over all its stations, before it stalls."""
    blind_copies: bool = False
    """A sender never learns of a lost frame, so it sends all of a message's tries."""
    sender_frames: int | None = None
    """The most frames that a radio or a station holds, over all its queues. It drops any more."""
    queue_grants: int | None = None
    """The most grants that one queue has in a superframe."""
    clock_hops: int | None = None
    """Cells take their time from a neighbour's beacons, and no device is more than so many from
    the coordinator. Each cell's beacon has a reserved slot, and each of its radios one channel."""
    hopping_sequence: int | None = None
    """The channels, at most so many, are a sequence that grants hop along. Their order counts."""
    retries_per_radio: bool = False
    """All that one radio or station sends has the same `retries`."""

    @property
    def most_channels(self) -> int:
        """The most channels that any advice may lead to."""
        return self.hopping_sequence or MOST_CHANNELS

    def __post_init__(self) -> None:
        if self.upkeep and not self.shared_queues:
            raise ValueError("upkeep needs shared_queues: a station's uplink grant is its queue's")


@dataclass(frozen=True, slots=True)
class Options:
    """The spec's `options`, after the command line has had its say."""

    admission: AdmissionMethod = "auto"
    epsilon: Fraction = Fraction(1, 10)
    placement: PlacementStyle = "spread"
    effort: Fraction = Fraction(1)
    targets: tuple[str, ...] = ("json", "c", "html")
    templates: Path | None = None
    baseline: Path | None = None
    ignore: frozenset[str] = frozenset()
    require_c1: bool = False


@dataclass(frozen=True, slots=True)
class Plant:
    """A whole validated spec: what the reader gives, and the planner and the verifier take."""

    superframe: Superframe
    cells: tuple[Cell, ...]
    stations: tuple[Station, ...] = ()
    flows: tuple[Flow, ...] = ()
    name: str | None = None
    platform: str = "generic"
    rules: Rules = Rules()
    synchronised: bool = True
    options: Options = Options()
    radio: AirInterface | None = None
    length_unit: str | None = None
    """The unit of the cells' positions; None if the spec names none."""
    reach: Fraction | None = field(default=None, compare=False)
    """The spec's `range`. Like the radii, it bears on a schedule only through `neighbours`."""
    radii: tuple[Fraction, ...] = field(default=(), compare=False)
    """Each cell's `radius`, or 0."""
    origin: Origin = field(default=NOWHERE, compare=False, repr=False)
    """Keyed by dotted path: `channels`, `superframe.slots`, `options.admission`."""
    files: tuple[Path, ...] = field(default=(), compare=False)
    """The spec, every file that it includes, and its survey."""

    def terms_by_name(self, flow: Flow) -> dict[str, Any]:
        """Returns a flow's terms as a schedule holds them, with names in place of indices."""
        terms = flow.terms()
        terms["cell"] = self.cells[flow.cell].name
        if flow.cells:
            terms["cells"] = tuple(self.cells[cell].name for cell in flow.cells)
        if flow.station is not None:
            terms["station"] = self.stations[flow.station].name
        return terms
