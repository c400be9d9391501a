"""Holds the mends of a refusal to what the plant's platform allows."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

from fbc.analysis.lengths import allowed_frames, timing_check
from fbc.analysis.verdicts import verdict_on
from fbc.model.airtime import only_band
from fbc.model.plant import MOST_TABLE_ENTRIES, Plant, Superframe
from fbc.planner import Leeway
from fbc.platforms import PLATFORMS

_CLEAR_CHANNELS = {"2.4 GHz": 3, "5 GHz": 24}
"""The Wi-Fi channels that do not overlap."""


class PlatformLeeway(Leeway):
    """Allows only what would be read, planned and verified without an error."""

    def most_channels(self) -> int:
        plant, platform = self.plant, PLATFORMS[self.plant.platform]
        most = MOST_TABLE_ENTRIES // (len(plant.cells) * plant.superframe.slots)
        if platform.channels:
            most = min(most, len(platform.channels))
        if plant.radio and (band := only_band(plant.radio.phy)):
            most = min(most, _CLEAR_CHANNELS[band])
        elif platform.is_wifi and (platform.channels or plant.radio):
            most = min(most, sum(_CLEAR_CHANNELS.values()))
        return min(most, super().most_channels())

    def resized(self, slots: int) -> Superframe | None:
        """The superframe of so many slots, if the platform runs it without a new warning.

        None too if the spec's own `reserved` would have to change.
        """
        plant = self.plant
        entries = len(plant.cells) * len(plant.superframe.channels) * slots
        if "superframe.reserved" in plant.origin.values or entries > MOST_TABLE_ENTRIES:
            return None
        frame = next(allowed_frames(plant, filter(self._suits_timing, [slots])), None)
        return frame if frame and self._doubts(frame) <= self._doubts(plant.superframe) else None

    def accepts(self, mended: Plant) -> bool:
        doubts = PLATFORMS[mended.platform].check_plant(mended)
        if any(found.severity == "error" for found in doubts):
            return False
        return not _may_overflow(mended) or verdict_on(mended)[0] == "fits"

    @cached_property
    def _suits_timing(self) -> Callable[[int], bool]:
        return timing_check(self.plant)

    def _doubts(self, frame: Superframe) -> set[str]:
        bare = replace(self.plant, superframe=frame, stations=(), flows=())
        return {found.code for found in PLATFORMS[bare.platform].warnings(bare)}


def _may_overflow(plant: Plant) -> bool:
    """False only if no schedule can pass a limit on queues, which the planner does not know."""
    rules, frame = plant.rules, plant.superframe
    if rules.queue_grants and frame.usable_slots > rules.queue_grants:
        return True
    if not (most := rules.sender_frames or rules.queue_depth):
        return False
    # A queue holds less than two bursts and what one superframe releases.
    frames: Counter[object] = Counter()
    for flow in plant.flows:
        sender = ("cell", flow.cell) if flow.direction == "downlink" else flow.station
        if rules.sender_frames or flow.direction == "downlink":
            messages = -(-(frame.slots + 1) * flow.period.denominator // flow.period.numerator)
            frames[sender] += flow.tries * (2 + messages)
    return max(frames.values(), default=0) > most
