"""Places a whole loop where pairs are cheap.

A *trial* is a release, and a split of the time between the flows. In each, the flows take their
cheapest pairs one after another. All trials run side by side, so an array's axes are channel,
slot since the release, trial and message.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from fbc.planner.service.messages import Messages

_MOST_ENTRIES = 200_000
"""In the arrays of all a loop's flows. More trials find cheaper pairs, and take longer."""


class Stage(NamedTuple):
    """One flow of a loop. It names others by their places in the loop."""

    messages: Messages
    after: tuple[int, ...] = ()
    processing: int = 0


class Offer(NamedTuple):
    """What a stage may choose from."""

    prices: np.ndarray
    """Above 0, with a row of slots for each of the `channels`. An infinite price bars a pair."""
    channels: Sequence[int]
    use: Literal["one channel", "one a slot", "any"]
    rivals: Sequence[int] = ()
    """Earlier stages with which it cannot share a pair."""
    same_radio: Sequence[int] = ()
    """Earlier stages with which it cannot share a slot, and must share its "one channel"."""


class Placement(NamedTuple):
    """The best trial's number, and the pairs of each stage in it."""

    trial: int
    pairs: list[np.ndarray]


class _Taken(NamedTuple):
    """A stage's pairs by trial, try and message, with the last try last; and each trial's price."""

    channels: np.ndarray
    offsets: np.ndarray
    prices: np.ndarray


def affordable(stages: Sequence[Stage], offers: Sequence[Offer]) -> int:
    """How many trials one call of `cheapest_loop` should be given at most."""
    entries = (o.prices.size * s.messages.tries for s, o in zip(stages, offers, strict=True))
    return max(1, _MOST_ENTRIES // sum(entries))


def depths(stages: Sequence[Stage]) -> list[int]:
    """For each stage, the most stages that come before it in turn."""
    found: list[int] = []
    for stage in stages:
        found.append(1 + max((found[other] for other in stage.after), default=-1))
    return found


def cheapest_loop(
    stages: Sequence[Stage],
    offers: Sequence[Offer],
    releases: np.ndarray,
    splits: np.ndarray,
    clash: float = np.inf,
    waiting: float = 0,
) -> Placement | None:
    """The cheapest of the trials, or None if barred pairs leave none.

    A trial's row of `splits` has a share for each depth but the last. A stage that others wait for
    uses at most so much of its slack. A price is multiplied by `clash` if the loop has taken the
    pair itself, and rises by `waiting` with each slot since the release.
    """
    period, length = stages[0].messages.period, stages[0].messages.length
    starts = releases[:, None] + np.arange(0, length, period)
    awaited = {other for stage in stages for other in stage.after}
    taken: list[_Taken] = []
    for index, (stage, offer, depth) in enumerate(zip(stages, offers, depths(stages), strict=True)):
        first, end = stage.messages.hull
        if first >= end:
            return None
        offsets = np.arange(first, end)[:, None, None]
        costs = np.concatenate((offer.prices, offer.prices), axis=1).take(offsets + starts, axis=1)
        _add_clashes(costs, first, offer, taken, clash)
        opens, closes = _limits(stage, offer, taken, splits[:, depth] if index in awaited else None)
        costs += np.where((offsets < opens) | (offsets >= closes), np.inf, waiting * offsets)
        taken.append(_take(costs, first, stage.messages, offer))
    totals = np.sum([one.prices for one in taken], axis=0)
    best = int(totals.argmin())
    pairs = [(t.channels[best] * length + (t.offsets[best] + starts[best]) % length) for t in taken]
    return Placement(best, [some.ravel() for some in pairs]) if totals[best] < np.inf else None


def _add_clashes(
    costs: np.ndarray, first: int, offer: Offer, taken: Sequence[_Taken], clash: float
) -> None:
    """Makes the pairs dearer that earlier stages deny to this one."""
    channels = np.array(offer.channels)
    for other in (*offer.rivals, *offer.same_radio):
        theirs, offsets, _ = taken[other]
        denied = (offsets >= first) & (offsets < first + costs.shape[1])
        denied = denied & ((theirs == channels[:, None, None, None]) | (other in offer.same_radio))
        row, trial, attempt, message = np.nonzero(denied)
        costs[row, offsets[trial, attempt, message] - first, trial, message] *= clash
    if offer.same_radio and offer.use == "one channel":
        tuned = taken[offer.same_radio[0]].channels[:, 0, 0]
        costs += np.where(channels[:, None] == tuned, 0, np.inf)[:, None, :, None]


def _limits(
    stage: Stage, offer: Offer, taken: Sequence[_Taken], shares: np.ndarray | None
) -> tuple[np.ndarray, np.ndarray]:
    """By trial and message: when the stage is ready, and when it must be done."""
    opens, closes = np.array(stage.messages.spans).T[:, None]
    soonest = opens
    for other in stage.after:
        opens = np.maximum(opens, taken[other].offsets[:, -1] + (1 + stage.processing))
    if shares is None:
        return opens, closes
    duration = -(-stage.messages.tries // (len(offer.channels) if offer.use == "any" else 1))
    split = soonest + duration + shares[:, None] * (closes - soonest - duration + 1) // 1
    return opens, np.minimum(closes, np.maximum(split, opens.max(axis=1, keepdims=True) + duration))


def _take(costs: np.ndarray, first: int, messages: Messages, offer: Offer) -> _Taken:
    """The cheapest tries of every message in every trial."""
    rows, slots, trials, count = costs.shape
    # The stage keeps to one *lane*, whose *places* are in order of time, `abreast` in each slot.
    if offer.use == "one channel":
        lanes, abreast = costs, 1
    elif offer.use == "one a slot" or messages.tries == 1:
        lanes, abreast = costs.min(axis=0, keepdims=True), 1
    else:
        lanes, abreast = costs.swapaxes(0, 1).reshape(1, slots * rows, trials, count), rows
    lane, places, prices = _cheapest_places(lanes, abreast, messages)
    if offer.use == "one channel":
        row = np.broadcast_to(lane[:, None, None], places.shape)
    elif abreast == 1:
        row = costs[:, places, np.arange(trials)[:, None, None], np.arange(count)].argmin(axis=0)
    else:
        row = places % abreast
    return _Taken(np.array(offer.channels)[row], first + places // abreast, prices)


def _cheapest_places(
    lanes: np.ndarray, abreast: int, messages: Messages
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each trial: its lane, the places of every message's tries in it, and their price."""
    ending = lanes  # The price of a message whose last try is here.
    for _ in range(messages.tries - 1):
        earlier = np.minimum.accumulate(ending[:, :-1], axis=1)
        ending = lanes + np.concatenate((np.full_like(lanes[:, :1], np.inf), earlier), axis=1)
    # All messages end within one band of slots, which the jitter sets the width of.
    size, trials = lanes.shape[1], np.arange(lanes.shape[2])
    band = size if messages.jitter is None else min(size, (messages.jitter + 1) * abreast)
    totals = _sliding_minimum(ending, band)[:, ::abreast].sum(axis=3)
    lane, start = np.divmod(totals.reshape(-1, len(trials)).argmin(axis=0), totals.shape[1])
    prices, start = totals[lane, start, trials], start[:, None] * abreast
    last = start + ending[lane[:, None], start + np.arange(band), trials[:, None]].argmin(axis=1)
    places = last[:, None]
    if others := messages.tries - 1:
        before = np.where(np.arange(size)[:, None] < places, lanes[lane, :, trials], np.inf)
        places = np.concatenate((before.argsort(axis=1, kind="stable")[:, :others], places), axis=1)
    return lane, places, prices


def _sliding_minimum(values: np.ndarray, width: int) -> np.ndarray:
    """The least of every `width` entries in a row, along the second axis."""
    if width == values.shape[1]:
        least: np.ndarray = values.min(axis=1, keepdims=True)
        return least
    covered = 1
    while step := min(covered, width - covered):
        values, covered = np.minimum(values[:, :-step], values[:, step:]), covered + step
    return values
