"""A cell's superframe, drawn in characters."""

import string
from collections.abc import Mapping, Sequence

from fbc.model.plant import Superframe

OWN, NEIGHBOUR, RESERVED, FREE, OTHER = "+", "x", "#", ".", "*"
LETTERS = string.ascii_uppercase + string.ascii_lowercase.replace(NEIGHBOUR, "")

_SLOTS_PER_ROW = 50
_MOST_SLOTS = 200
_MOST_CHANNELS = 16


def slot_grid(frame: Superframe, marks: Mapping[tuple[int, int], str]) -> list[str]:
    """Draws a superframe with a row for each channel.

    `marks` has one character for each (slot, channel) that is neither free nor reserved.
    """
    reserved, channels = set(frame.reserved), frame.channels[:_MOST_CHANNELS]
    shown = min(frame.slots, _MOST_SLOTS)
    width = max(len(f"channel {channel}") for channel in channels)
    lines = []
    for start in range(0, shown, _SLOTS_PER_ROW):
        tens = _in_tens(range(start, min(shown, start + _SLOTS_PER_ROW)))
        lines.append(f"{'slot':{width}}  " + " ".join(f"{ten[0]:<10}" for ten in tens).rstrip())
        for channel in channels:
            row = (
                "".join(RESERVED if n in reserved else marks.get((n, channel), FREE) for n in ten)
                for ten in tens
            )
            lines.append(f"{f'channel {channel}':{width}}  {' '.join(row)}")
    if shown < frame.slots or len(channels) < len(frame.channels):
        lines.append("(cut short here; report.html shows it all)")
    return lines


def _in_tens(slots: range) -> list[Sequence[int]]:
    return [slots[start : start + 10] for start in range(0, len(slots), 10)]
