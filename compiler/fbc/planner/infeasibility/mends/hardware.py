"""Mends that leave the traffic alone, and give it more channels or more radios."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from fbc.model.wording import counted, listed
from fbc.planner.infeasibility.mends.edit import Edit
from fbc.planner.infeasibility.mends.kind import MOST_NAMES, Kind, Mend, Round
from fbc.planner.infeasibility.stretches import Spot
from fbc.planner.instance.instance import Instance

_BUSY = 0.75
"""Where a search sticks, radios that are fuller than this are taken to be the cause."""


def _more_channels(now: Round) -> Edit | None:
    if any(_has_own_limit(spot) for spot in now.spots):
        return None
    proven = all(spot.conflict.proven for spot in now.spots)
    needed = len(now.edit.superframe.channels) + (1 if proven else -(-now.stride // 4))
    edit = _widened(now, max(needed, *map(_channels_needed, now.spots)))
    forced = proven and (now.edit.is_empty or now.edit.forced) and _counts_are_final(now.edit)
    return edit and replace(edit, forced=forced)


def _counts_are_final(edit: Edit) -> bool:
    """Beside reserved slots, a deadline with no station may need fewer grants on more channels."""
    flows = edit.plant.flows if edit.superframe.reserved else ()
    return not any(flow.station is None and flow.deadline is not None for flow in flows)


def _has_own_limit(spot: Spot) -> bool:
    """Whether it would remain on any number of channels."""
    part, conflict = spot
    if conflict.cause in ("deadline", "loop"):
        # Only a burst with no station can be sent sooner, on several channels at once.
        free = (flow for flow in conflict.flows if part.flows[flow].station is None)
        return not any(len(part.frame.channels) == part.width(n) < part.flows[n].size for n in free)
    return conflict.cause in ("radios", "pins") or conflict.station is not None


def _widened(now: Round, channels: int) -> Edit | None:
    frame = now.edit.superframe
    if channels > max(len(frame.channels), now.leeway.most_channels()):
        return None
    return replace(now.edit, superframe=frame.widened(max(0, channels - len(frame.channels))))


def _channels_needed(spot: Spot) -> int:
    """No fewer channels clear the conflict."""
    part, conflict = spot
    if conflict.cause not in ("clique", "c1-row", "ring", "clock", "window"):
        return 0
    least = -(-conflict.load * len(part.frame.channels) // max(1, conflict.capacity))
    if conflict.cause == "clique":
        return max(least, _channels_for_fixed_stations(spot))
    return least if conflict.cause != "window" else len(part.frame.channels) + 1


def _channels_for_fixed_stations(spot: Spot) -> int:
    """A channel holds only so many of a clique's fixed stations that each need so much or more."""
    part, sizes = spot.part, Counter[int | None]()
    for cell in spot.conflict.cells:
        for demand in part.demands(cell, part.required_in[cell]):
            sizes[demand.queue.station] += demand.count * part.is_fixed(demand.queue.station)
    falling = sorted(filter(None, sizes.values()), reverse=True)
    slots = part.frame.usable_slots
    return max((-(-n // max(1, slots // size)) for n, size in enumerate(falling, 1)), default=0)


def _more_radios(now: Round) -> Edit | None:
    radios = dict(sorted(each for spot in now.spots for each in _radios_needed(spot)))
    others = [spot for spot in now.spots if spot.conflict.cause != "radios"]
    if not any(cell.radios for cell in now.edit.plant.cells) or any(map(_has_own_limit, others)):
        return None
    needed = [*radios.values(), *map(_channels_needed, others)]
    if not radios:
        needed.append(len(now.edit.superframe.channels) + 1)
    edit = _widened(now, max(needed))
    return edit and replace(edit, radios={**edit.radios, **radios})


def _radios_needed(spot: Spot) -> Iterator[tuple[str, int]]:
    part, conflict = spot
    if conflict.cause == "radios":
        if (cell := part.cells[conflict.cells[0]].source).radios:
            yield cell.name, max(cell.radios, conflict.load)
    elif conflict.cause in ("channels", "slots", "undecided", "window"):
        for host in dict.fromkeys(host for n in conflict.cells for host in part.hosts(n)):
            limited = part.cells[host].radios < len(part.frame.channels)
            if limited and (conflict.cause == "window" or _is_busy(part, host)):
                yield part.cells[host].source.name, part.cells[host].radios + 1


def _is_busy(part: Instance, host: int) -> bool:
    load = sum(part.required_loads[cell] for cell in part.hosted[host])
    return load > _BUSY * part.cells[host].radios * part.frame.usable_slots


def _added(mend: Mend) -> int:
    return len(mend.edit.superframe.channels) - len(mend.edit.plant.superframe.channels)


def _channels_text(mend: Mend) -> str:
    fewest = mend.edit.forced and _added(mend) > 1
    return f"add {counted(_added(mend), 'channel')}" + " (no fewer will do)" * fewest


def _radios_facts(mend: Mend) -> dict[str, Any]:
    return {"radios": dict(mend.edit.radios), "channels": _added(mend)}


def _radios_text(mend: Mend) -> str:
    radios = mend.edit.radios
    cells = [cell for cell in mend.edit.plant.cells if cell.name in radios]
    values = [f"`radios: {radios[cell.name]}` for {cell.name}" for cell in cells]
    addresses = ", with an address for each radio in `mac`" * any(cell.macs for cell in cells)
    steps = [f"write {listed(values, MOST_NAMES)}{addresses}"] if values else []
    return ", and ".join(steps + [_channels_text(mend)] * bool(_added(mend)))


ADD_CHANNELS = Kind(
    "add-channels", _more_channels, lambda mend: {"channels": _added(mend)}, _channels_text
)
ADD_RADIOS = Kind("add-radios", _more_radios, _radios_facts, _radios_text)
