"""What each radio stack demands, stated as plain constraints on the plant."""

from collections.abc import Mapping

from fbc.platforms.platform import Platform
from fbc.platforms.rt_wifi.platform import RtWifi

PLATFORMS: Mapping[str, Platform] = {"generic": Platform(), "rt-wifi": RtWifi()}


def allows_slots(platform: str, slots: int, slot_time_ns: int | None) -> bool:
    """Whether the platform can run a superframe of this length."""
    return PLATFORMS[platform].allows_slots(slots, slot_time_ns)


def reserved_slots(platform: str, slots: int, slot_time_ns: int | None) -> tuple[int, ...]:
    """The slots, in order, that the platform keeps for itself in a superframe that it allows."""
    return PLATFORMS[platform].reserved_slots(slots, slot_time_ns)


__all__ = ["PLATFORMS", "Platform", "allows_slots", "reserved_slots"]
