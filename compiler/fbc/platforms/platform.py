"""What a radio stack may demand of a plant."""

from collections.abc import Iterable

from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Plant, Rules, Superframe
from fbc.model.source import Origin


class Platform:
    """The generic platform, which demands nothing. Every other overrides what it must."""

    rules = Rules()
    targets: tuple[str, ...] = ()
    """Targets that only this platform has. They are written by default."""
    channels: tuple[int, ...] | None = None
    """The Wi-Fi channels that its radios have; None if a channel's number is only a label."""
    slot_times_ns: tuple[int, ...] | None = None
    """The only lengths that its slots can have, if it has such."""

    def allows_slots(self, slots: int, slot_time_ns: int | None) -> bool:
        return True

    def reserved_slots(self, slots: int, slot_time_ns: int | None) -> tuple[int, ...]:
        return ()

    def check_superframe(self, superframe: Superframe, origin: Origin) -> Iterable[Diagnostic]:
        return ()

    def check_radio(self, plant: Plant) -> Iterable[Diagnostic]:
        """Refusals of the channels, and of frames that the radio cannot send."""
        return ()

    def check_entries(self, plant: Plant) -> Iterable[Diagnostic]:
        """Refusals. A key whose value was refused already is still in its entry's origin."""
        return ()

    def warnings(self, plant: Plant) -> Iterable[Diagnostic]:
        """What is legal and probably wrong, in a plant without errors."""
        return ()
