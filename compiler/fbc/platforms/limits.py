"""Holds a spec to a platform's `allows_slots`, `slot_times_ns` and `channels`."""

from collections.abc import Iterable, Iterator

from fbc.model.codes.spec import PLATFORM_RULE
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import MOST_SLOTS, Plant, Superframe
from fbc.model.source import Origin
from fbc.model.spelling import either
from fbc.model.wording import counted, duration_text, listed
from fbc.platforms.platform import Platform


def can_run(platform: Platform, superframe: Superframe) -> bool:
    """Whether the platform has this slot time, and allows so many slots of it."""
    slots, slot_time = superframe.slots, superframe.slot_time_ns
    return _has_slot_time(platform, slot_time) and platform.allows_slots(slots, slot_time)


def superframe_faults(platform: Platform, frame: Superframe, origin: Origin) -> list[Diagnostic]:
    """Lists what `check_superframe` reports, and a refused slot time or length."""
    own = platform.check_superframe(frame, origin)
    return _merged(own, _check_timing(platform, frame, origin))


def radio_faults(platform: Platform, plant: Plant) -> list[Diagnostic]:
    """Lists what `check_radio` reports, and channels that the platform lacks."""
    return _merged(platform.check_radio(plant), _check_channels(platform, plant))


def _merged(own: Iterable[Diagnostic], general: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Joins both, less the general refusal of a value that the platform refuses itself."""
    found = list(own)
    refused = [each.position for each in found if each.kind.severity == "error"]
    return found + [each for each in general if each.position not in refused]


def _has_slot_time(platform: Platform, slot_time: int | None) -> bool:
    times = platform.slot_times_ns
    return slot_time is None or times is None or slot_time in times


def _check_timing(platform: Platform, frame: Superframe, origin: Origin) -> Iterator[Diagnostic]:
    if can_run(platform, frame):
        return
    slots, slot_time = frame.slots, frame.slot_time_ns
    if _has_slot_time(platform, slot_time) and (
        nearest := nearest_lengths(platform, slots, slot_time)
    ):
        yield Diagnostic(
            PLATFORM_RULE,
            f"{platform.name} cannot run a superframe of {counted(slots, 'slot')}",
            origin.of("superframe.slots"),
            "write " + either([f"`slots: {length}`" for length in nearest]),
            data={"nearest": nearest},
        )
    elif slot_time is None:
        message = f"{platform.name} needs `superframe.slot_time`"
        hint = f"add {slot_time_offers(platform, slots, platform.slot_times_ns or ())}"
        yield Diagnostic(PLATFORM_RULE, message, origin.of("superframe"), hint)
    else:
        message = f"{platform.name} has no slots of {duration_text(slot_time)}"
        hint = f"write {slot_time_offers(platform, slots, platform.slot_times_ns or ())}"
        yield Diagnostic(PLATFORM_RULE, message, origin.of("superframe.slot_time"), hint)


def nearest_lengths(platform: Platform, slots: int, slot_time: int | None) -> list[int]:
    """Lists the allowed lengths next below and next above."""
    return [
        allowed
        for lengths in (range(slots - 1, 0, -1), range(slots + 1, MOST_SLOTS + 1))
        if (allowed := next((n for n in lengths if platform.allows_slots(n, slot_time)), None))
    ]


def slot_time_offers(platform: Platform, slots: int, slot_times: Iterable[int]) -> str:
    """Words those of the slot times that would do, each with another length if it needs one."""
    offers = []
    for slot_time in slot_times:
        offer = f"`slot_time: {duration_text(slot_time)}`"
        if platform.allows_slots(slots, slot_time):
            offers.append(offer)
        elif nearest := nearest_lengths(platform, slots, slot_time):
            offers.append(f"{offer} with `slots: {nearest[0]}`")
    return either(offers) or f"a `slot_time` that {platform.name} can run"


def _check_channels(platform: Platform, plant: Plant) -> Iterator[Diagnostic]:
    if (known := platform.channels) is None:
        return
    if unknown := [channel for channel in plant.superframe.channels if channel not in known]:
        noun = "channels" if len(unknown) > 1 else "channel"
        yield Diagnostic(
            PLATFORM_RULE,
            f"{platform.name} has no {noun} {listed(list(map(str, unknown)))}",
            plant.origin.of("channels"),
            f"choose from {listed(list(map(str, known)), most=len(known))}",
            data={"channels": unknown},
        )
