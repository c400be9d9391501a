"""Contiki-NG's TSCH: a mote for each radio, channels that hop, and a tree of clocks."""

import math
from collections.abc import Iterator

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Plant, Rules, Superframe
from fbc.model.source import Origin
from fbc.model.wording import counted, duration_text, slots_text
from fbc.platforms.limits import slot_time_offers
from fbc.platforms.platform import Platform
from fbc.platforms.tsch import entries, stack
from fbc.platforms.tsch.target import MoteFiles

_BEACONS_TO_SPARE = 2


class Tsch(Platform):
    """TSCH's rules for the planner, and its checks of a spec."""

    name = "tsch"
    rules = Rules(
        shared_queues=True,
        clock_hops=stack.CLOCK_HOPS,
        hopping_sequence=len(stack.CHANNELS),
        sender_frames=stack.FLOW_BUFFERS,
        queue_grants=stack.QUEUE_GRANTS,
        retries_per_radio=True,
    )
    targets = (MoteFiles(),)
    channels = stack.CHANNELS
    slot_times_ns = stack.SLOT_TIMES_NS
    is_wifi = False
    retries_fragments = False

    def allows_slots(self, slots: int, slot_time_ns: int | None) -> bool:
        """Whether a beacon leaves a slot free, and one in each superframe keeps clocks together."""
        return slot_time_ns is not None and slots > 1 and slots * slot_time_ns <= stack.DRIFT_NS

    def check_superframe(self, superframe: Superframe, origin: Origin) -> Iterator[Diagnostic]:
        slots, slot_time = superframe.slots, superframe.slot_time_ns
        if slot_time is None:
            return
        if slot_time not in stack.SLOT_TIMES_NS:
            yield Diagnostic(
                codes.PLATFORM_RULE,
                f"tsch has slots of 10ms or 15ms, not {duration_text(slot_time)}",
                origin.of("superframe.slot_time"),
                f"write {slot_time_offers(self, slots, stack.SLOT_TIMES_NS[:1])}; "
                "the radio's driver sets it, to 15ms only on the Sky and the Z1",
            )
        elif slots > (most := stack.DRIFT_NS // slot_time):
            yield Diagnostic(
                codes.PLATFORM_RULE,
                f"with one beacon in {slots_text(slots, superframe)}, motes lose each other: "
                f"their clocks can drift too far in {duration_text(stack.DRIFT_NS)}",
                origin.of("superframe.slots"),
                f"write `slots: {most}` or fewer; a period may be longer than the superframe",
                data={"nearest": [most]},
            )

    def check_radio(self, plant: Plant) -> Iterator[Diagnostic]:
        if (size := plant.superframe.fragment_bytes or 0) > stack.PAYLOAD_BYTES:
            yield Diagnostic(
                codes.FRAME_TOO_LONG,
                f"a tsch frame carries at most {stack.PAYLOAD_BYTES} bytes, not {size:,}",
                plant.origin.of("superframe.fragment_size"),
                f"write `fragment_size: {stack.PAYLOAD_BYTES}B`, the most that fits",
                data={"fragment_bytes": size, "most": stack.PAYLOAD_BYTES},
            )

    def check_entries(self, plant: Plant) -> Iterator[Diagnostic]:
        yield from entries.check_addresses(plant)
        yield from entries.check_links(plant)

    def check_plant(self, plant: Plant) -> Iterator[Diagnostic]:
        yield from super().check_plant(plant)
        yield from entries.check_retries(plant)

    def warnings(self, plant: Plant) -> Iterator[Diagnostic]:
        frame, where = plant.superframe, plant.origin.of("superframe.slots")
        slots, channels = frame.slots, len(frame.channels)
        if (shared := math.gcd(slots, channels)) > 1:
            longer = next(n for n in range(slots, slots + channels) if math.gcd(n, channels) == 1)
            yield Diagnostic(
                codes.PARTIAL_HOPPING,
                f"each link visits only {channels // shared} of the {channels} channels, since "
                f"{shared} divides both their number and the {slots:,} slots",
                where,
                f"a link is then at the mercy of its channels: write `slots: {longer}`, "
                "or list a number of channels that has no factor in common with the slots",
            )
        most = stack.DRIFT_NS // (_BEACONS_TO_SPARE + 1) // (frame.slot_time_ns or 1)
        if slots > most:
            yield Diagnostic(
                codes.RARE_BEACONS,
                f"with one beacon in {slots_text(slots, frame)}, a mote that misses "
                f"{counted(_BEACONS_TO_SPARE, 'beacon')} in a row may lose its clock",
                where,
                f"write `slots: {most}` or fewer; a period may be longer than the superframe",
            )
