"""Two ways to space a deadline's grants so that their slots cost little."""

import numpy as np

from fbc.planner.service.delay import Bucket, even_slots, worst_delay

# These three keep one choice quick on a long superframe, and give up a little of the saving.
_WIDEST_WINDOW = 12
_MOST_PATTERN_ENTRIES = 20_000
_MOST_PATH_STEPS = 200_000


def cheapest_path(prices: np.ndarray, gap: int) -> list[int]:
    """The cheapest slots, from the cheapest one round the superframe, at most `gap` apart.

    This is a shortest path. It is empty if barred slots leave none.
    """
    slots, start = len(prices), int(prices.argmin())
    if gap < 1 or (gap < slots and gap * slots > _MOST_PATH_STEPS):
        return []
    if gap >= slots:
        return [start] if prices[start] < np.inf else []
    listed = prices.tolist()
    totals = [listed[start]]
    best = totals[0]
    for here, price in enumerate(listed[start + 1 :] + listed[:start], 1):
        if here > gap and totals[here - gap - 1] == best:
            best = min(totals[-gap:])
        totals.append(price + best)
    path, here = [], slots
    while here:
        reach = totals[max(0, here - gap) : here]
        if (best := min(reach)) == np.inf:
            return []
        here += reach.index(best) - len(reach)
        path.append((start + here) % slots)
    return path


def cheapest_phase(prices: np.ndarray, bucket: Bucket, deadline: int, count: int) -> list[int]:
    """Even spacing at its cheapest phase, each grant as much later as the deadline can spare."""
    slots = len(prices)
    ideal = even_slots(count, slots)
    spare = deadline - worst_delay(bucket, ideal, slots)
    if (width := min(spare + 1, slots // count, _WIDEST_WINDOW)) < 1:
        return []
    windows = np.add.outer(np.arange(slots), np.arange(width)) % slots
    best_from = windows[np.arange(slots), prices[windows].argmin(axis=1)]
    phases = np.arange(slots if slots * count < _MOST_PATTERN_ENTRIES else -(-slots // count))
    patterns = best_from[np.add.outer(phases, ideal) % slots]
    totals = prices[patterns].sum(axis=1)
    chosen: list[int] = patterns[totals.argmin()].tolist()
    return chosen if totals.min() < np.inf else []
