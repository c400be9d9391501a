"""The base class of every platform."""

import inspect
from collections.abc import Iterable, Iterator
from pathlib import Path

from fbc.emit import Target
from fbc.model.codes.spec import PLATFORM_RULE
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Plant, Rules, Superframe
from fbc.model.source import Origin
from fbc.platforms.clock_checks import check_clock_keys, check_clocks
from fbc.platforms.queue_checks import check_queues


class Platform:
    """A radio stack: what it demands of a plant, and what it adds to the output.

    By default it demands nothing, so a subclass overrides only what it must.
    """

    name: str
    """As a spec's `platform` spells it."""
    rules = Rules()
    """What the planner obeys and the verifier checks. Neither knows any more of the platform."""
    targets: tuple[Target, ...] = ()
    """Targets that only this platform has. They are written by default."""
    channels: tuple[int, ...] | None = None
    """The channels that its radios have; None if a channel's number is only a label."""
    is_wifi = True
    """Whether its radios may be 802.11's, whose airtime `radio.phy` describes."""
    slot_times_ns: tuple[int, ...] | None = None
    """The only lengths that its slots can have, if it has such."""
    hands_over = False
    """Whether a station can move from one base station to the next, and keep its table."""
    retries_fragments = True
    """Whether a sender counts tries for a whole message, and not for each frame. If not, or with
    `blind_copies`, only a message of one fragment can have retries."""

    def starter(self) -> str:
        """Returns the spec that `fbc init` writes: starter.yaml, beside the subclass."""
        file = Path(inspect.getfile(type(self))).with_name("starter.yaml")
        return file.read_text(encoding="utf-8")

    def allows_slots(self, slots: int, slot_time_ns: int | None) -> bool:
        """Whether it can run a superframe of this length."""
        return True

    def reserved_slots(self, slots: int, slot_time_ns: int | None) -> tuple[int, ...]:
        """Lists the slots that it keeps for itself, in a superframe that it allows."""
        return ()

    def check_superframe(self, superframe: Superframe, origin: Origin) -> Iterable[Diagnostic]:
        """Reports a slot time or a number of slots that it cannot run."""
        return ()

    def check_radio(self, plant: Plant) -> Iterable[Diagnostic]:
        """Reports channels that its radios lack, and frames that they cannot send."""
        return ()

    def check_entries(self, plant: Plant) -> Iterable[Diagnostic]:
        """Reports cells, stations and flows that it cannot serve.

        A key whose value was refused already is still in its entry's origin.
        """
        return ()

    def check_rules(self, plant: Plant) -> Iterator[Diagnostic]:
        """Reports what its `rules` have no meaning for. They count stations by their channel."""
        yield from check_clock_keys(plant)
        counts_stations = self.rules.upkeep or self.rules.stations_per_radio
        for station in plant.stations:
            if counts_stations and station.tuning == "hopping":
                yield Diagnostic(
                    PLATFORM_RULE,
                    f"station '{station.name}' cannot hop: on {self.name} it stays on one channel",
                    station.origin.of("tuning"),
                    "remove `tuning`, or write `fixed`",
                )
        for flow in plant.flows if self.rules.upkeep or self.rules.clock_hops else ():
            if "cell" in flow.origin.values and "station" not in flow.origin.values:
                yield Diagnostic(
                    PLATFORM_RULE,
                    f"flow '{flow.name}' has no station, which {self.name} needs",
                    flow.origin.of("cell"),
                    "list the device under `stations`, and name it here with `station`",
                )

    def check_plant(self, plant: Plant) -> Iterator[Diagnostic]:
        """Reports what only shows in a whole plant without errors: by default, under `rules`."""
        yield from check_clocks(plant)
        yield from check_queues(plant)

    def warnings(self, plant: Plant) -> Iterable[Diagnostic]:
        """Reports what is legal and probably wrong, in a plant without errors."""
        return ()
