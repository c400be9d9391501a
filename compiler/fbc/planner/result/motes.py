"""Says which of a cell's radios keeps to which channel."""

from collections.abc import Iterable, Sequence

from fbc.model.plant import Cell
from fbc.model.schedule import Grant, ScheduledCell


def mote_channels(
    cell: Cell, grants: Iterable[Grant], channels: Sequence[int], running: ScheduledCell | None
) -> tuple[int | None, ...]:
    """A channel for each address of a cell that sends beacons, as it is `running` if still used."""
    if cell.beacon_slot is None:
        return ()
    used = {grant.channel for grant in grants}
    before = dict(zip(running.mote_channels, running.macs, strict=False)) if running else {}
    kept = {before[channel]: channel for channel in channels if channel in used & before.keys()}
    staying = {kept.get(mac) for mac in cell.macs}
    others = (channel for channel in channels if channel in used - staying)
    return tuple(kept[mac] if mac in kept else next(others, None) for mac in cell.macs)
