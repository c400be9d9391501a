"""In a negotiation a loop moves as a whole: to another release, other slots and other channels."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fbc.planner.instance.loops import Loop
from fbc.planner.instance.timing import Timetable, keeps_time
from fbc.planner.meter import Budget
from fbc.planner.service.cheapest_loop import Offer, affordable, cheapest_loop, depths
from fbc.planner.slots.loop_offers import blank_offers, priced
from fbc.planner.slots.market import COST_OF_A_RIVAL, Bid, Market
from fbc.planner.slots.retuning import Retuning

# More trials make a better move, and a slower one.
_TRIALS = 32
_TRIALS_OF_ONE_RELEASE = 6
_COST_OFF_PLAN = 1.06
"""Just above the noise, so that a cell takes no more radios than planned while it has room."""


@dataclass(eq=False)
class _Party:
    """A loop, its flows' bids, and the trial that gave them their pairs."""

    loop: Loop
    bids: list[Bid]
    offers: list[Offer]
    release: int
    split: np.ndarray


class LoopMoves:
    """Moves the timed flows of a market."""

    def __init__(self, market: Market) -> None:
        self._market, instance = market, market.instance
        self._tuning = Retuning(market.instance, market.bids)
        bids = {bid.demand.flows: bid for bid in market.bids}
        self._parties: dict[Bid, _Party] = {}
        for loop in (loop for loop in instance.loops if loop.flows[:1] in bids):
            own, split = (
                [bids[flow,] for flow in loop.flows],
                np.full(max(depths(loop.stages)), 0.5),
            )
            party = _Party(loop, own, blank_offers(instance, loop), loop.release or 0, split)
            self._parties.update(dict.fromkeys(own, party))

    def start_from(self, timetables: Mapping[Loop, Timetable]) -> None:
        """Gives these loops their releases, and their pairs too where those still serve."""
        slots = self._market.instance.grid.slots
        for party in dict.fromkeys(self._parties.values()):
            if timetable := timetables.get(party.loop):
                party.release = timetable.release if party.loop.release is None else party.release
                both = list(zip(party.bids, timetable.pairs, strict=True))
                tuned = all(pair // slots in bid.channels for bid, some in both for pair in some)
                if tuned and keeps_time(party.loop, timetable):
                    for bid, pairs in both:
                        self._market.hold(bid, pairs)

    def has(self, bid: Bid) -> bool:
        """Whether the bid is a timed flow's."""
        return bid in self._parties

    def move_among(self, bids: Sequence[Bid], budget: Budget) -> list[Bid]:
        """Moves each loop that any of these bids is in, and returns the bids that are in none."""
        for party in dict.fromkeys(self._parties[bid] for bid in bids if bid in self._parties):
            self._move(party)
            budget.spend(len(party.bids))
        return [bid for bid in bids if bid not in self._parties]

    def torn(self) -> list[Bid]:
        """The bids whose station is on several channels, which grows dearer with each call."""
        return self._tuning.raise_prices()

    def timetables(self) -> dict[Loop, Timetable]:
        """Those of the loops that hold pairs."""
        return {
            party.loop: Timetable(party.release, [bid.pairs.tolist() for bid in party.bids])
            for party in self._parties.values()
            if len(party.bids[0].pairs)
        }

    def _move(self, party: _Party) -> None:
        market, held = self._market, [bid.pairs for bid in party.bids]
        for bid in party.bids:
            market.release(bid)
        offers = [
            priced(offer, bid.channels, self._costs(bid))
            for offer, bid in zip(party.offers, party.bids, strict=True)
        ]
        releases, splits = self._trials(party, affordable(party.loop.stages, offers))
        if found := cheapest_loop(party.loop.stages, offers, releases, splits, 1 + COST_OF_A_RIVAL):
            party.release, party.split = int(releases[found.trial]), splits[found.trial]
            held = found.pairs
        for bid, pairs in zip(party.bids, held, strict=True):
            market.hold(bid, pairs)

    def _costs(self, bid: Bid) -> np.ndarray:
        astray = [[1 if channel in bid.planned else _COST_OFF_PLAN] for channel in bid.channels]
        costs: np.ndarray = self._market.costs(bid) * astray * self._tuning.costs(bid)
        return costs

    def _trials(self, party: _Party, most: int) -> tuple[np.ndarray, np.ndarray]:
        """Random releases and splits, and those that the loop has."""
        random, loop = self._market.random, party.loop
        choices = np.arange(loop.period) if loop.release is None else np.array([loop.release])
        each = _TRIALS_OF_ONE_RELEASE if len(party.split) else 1
        count = min(max(2, most), _TRIALS, each * len(choices))
        releases = np.resize(random.permutation(choices), count)
        splits = np.sort(random.random_sample((count, len(party.split))), axis=1)
        if count < len(choices) or each > 1:
            releases[0], splits[0] = party.release, party.split
        return releases, splits
