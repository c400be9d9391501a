"""The cheapest pairs that serve a claim, given a cost for every pair."""

from collections.abc import Sequence

import numpy as np

from fbc.planner.bitsets import mask_of
from fbc.planner.instance.demands import Demand
from fbc.planner.service.delay import even_slots, worst_delay
from fbc.planner.slots.picking import Policy, pick, serves
from fbc.planner.slots.resource_grid import ResourceGrid

_WIDEST_WINDOW = 12
_MOST_PATH_STEPS = 200_000


def cheapest_on(
    grid: ResourceGrid, claim: Demand, costs: np.ndarray, lanes: Sequence[int]
) -> list[int]:
    """Empty if nothing on these lanes serves the claim. An infinite cost bars a pair."""
    pairs = np.add.outer(np.array(lanes) * grid.slots, np.arange(grid.slots))
    by_slot = pairs[costs[pairs].argmin(axis=0), np.arange(grid.slots)]
    if claim.deadline is None:
        offered = pairs.ravel() if claim.queue.station is None else by_slot
        chosen: list[int] = offered[
            np.argsort(costs[offered], kind="stable")[: claim.count]
        ].tolist()
        return chosen if len(chosen) == claim.count else []
    if claim.count <= grid.slots:
        spacings = _cheapest_phase(claim, costs[by_slot]), _cheapest_path(claim, costs[by_slot])
        options: list[list[int]] = [by_slot[slots].tolist() for slots in spacings]
        for option in sorted(options, key=lambda option: float(costs[option].sum())):
            if serves(grid, claim, option):
                return option
    # Even spacing is barred, so take the lowest ceiling on cost under which any spacing works.
    offered = pairs.ravel()[np.argsort(costs[pairs.ravel()], kind="stable")]
    offered = offered[costs[offered] < np.inf].tolist()
    shares = (offered[: len(offered) * quarters // 4] for quarters in (1, 2, 3, 4))
    return next(filter(None, (pick(grid, claim, mask_of(s), Policy()) for s in shares)), [])


def _cheapest_phase(claim: Demand, costs: np.ndarray) -> list[int]:
    """Even spacing, with each grant up to as many slots late as the deadline has to spare."""
    assert claim.bucket is not None and claim.deadline is not None
    slots = len(costs)
    ideal = even_slots(claim.count, slots)
    spare = claim.deadline - worst_delay(claim.bucket, ideal, slots)
    if (width := min(spare + 1, slots // claim.count, _WIDEST_WINDOW)) < 1:
        return []
    windows = np.add.outer(np.arange(slots), np.arange(width)) % slots
    best_from = windows[np.arange(slots), costs[windows].argmin(axis=1)]
    phases = np.arange(slots if slots * claim.count < 20_000 else -(-slots // claim.count))
    patterns = best_from[np.add.outer(phases, ideal) % slots]
    totals = costs[patterns].sum(axis=1)
    return list(patterns[totals.argmin()]) if totals.min() < np.inf else []


def _cheapest_path(claim: Demand, costs: np.ndarray) -> list[int]:
    """Any number of slots, round the superframe, none further than a safe gap from the next."""
    assert claim.bucket is not None and claim.deadline is not None
    burst, fragments, per_slots = claim.bucket
    gap = min((claim.deadline - 1) // burst, per_slots // fragments, len(costs))
    if gap < 1 or gap * len(costs) > _MOST_PATH_STEPS:
        return []
    start = int(costs.argmin())
    ahead = np.roll(costs, -start).tolist()
    totals = ahead[:1]
    for cost in ahead[1:]:
        totals.append(cost + min(totals[-gap:]))
    path, here = [], len(totals)
    while here:
        here = min(range(max(0, here - gap), here), key=totals.__getitem__)
        if totals[here] == np.inf:
            return []
        path.append((start + here) % len(costs))
    return path
