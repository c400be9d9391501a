"""The service of a flow whose messages are released at known slots, once in each period."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from fbc.model.plant import Superframe
from fbc.planner.service.cheapest_loop import Offer, Stage, affordable, cheapest_loop
from fbc.planner.service.contract import Service
from fbc.planner.service.fewest_grants import every_slot
from fbc.planner.service.messages import Messages


@dataclass(frozen=True, slots=True)
class Timed(Service):
    """Each message has its tries within its span, and their delays differ by at most the jitter.

    Slots serve if some of them do. A schedule holds no others, since a message would take those.
    """

    messages: Messages = field(kw_only=True)

    @property
    def residue_classes(self) -> tuple[int, int]:
        return self.messages.period, self.messages.tries

    def serves(self, slots: Sequence[int]) -> bool:
        return self.fewest_among(slots) is not None

    def fewest_among(self, offered: Sequence[int]) -> list[int] | None:
        if len(offered) >= self.count:
            for _, taken in self._services(offered):
                return sorted(slot % self.messages.length for slots in taken for slot in slots)
        return None

    def cheapest(self, prices: np.ndarray) -> list[int]:
        messages, rows = self.messages, range(len(prices))
        stages, offers = [Stage(messages)], [Offer(prices, rows, "any")]
        releases = np.array([messages.release or 0])
        if messages.release is None:
            first_tries = prices.min(axis=0).reshape(-1, messages.period).sum(axis=0)
            releases = np.argsort(first_tries, kind="stable")[: affordable(stages, offers)]
        found = cheapest_loop(stages, offers, releases, np.ones((len(releases), 0)))
        return found.pairs[0].tolist() if found else []

    def delay(self, slots: Sequence[int]) -> int | None:
        timing = self.timing(slots)
        return timing and max(timing[1])

    def backlog(self) -> int:
        return self.messages.tries

    def timing(self, slots: Sequence[int]) -> tuple[int, list[int]] | None:
        """The release with the least worst delay in these slots, and each message's delay then."""
        period = self.messages.period
        timings = (
            (release, [last + 1 - release - k * period for k, (*_, last) in enumerate(taken)])
            for release, taken in self._services(slots)
        )
        return min(timings, key=lambda timing: max(timing[1]), default=None)

    def _services(self, offered: Sequence[int]) -> Iterator[tuple[int, list[list[int]]]]:
        """Each release that is worth trying and works, with the slots that each message takes."""
        messages = self.messages
        ahead = [*offered, *(slot + messages.length for slot in offered)]
        releases = [messages.release or 0]
        if messages.release is None:
            # Nothing is lost by releasing later, until some message is ready just as a slot starts.
            opens = messages.spans[0].opens
            releases = sorted({(slot - opens) % messages.period for slot in offered})
        for release in releases:
            if taken := _soonest(messages, release, ahead):
                yield release, taken


def _soonest(messages: Messages, release: int, ahead: Sequence[int]) -> list[list[int]] | None:
    """Each message's first tries, with its last put off for as long as the jitter demands."""
    starts = range(release, release + messages.length, messages.period)
    firsts, lasts, ends = [], [], []
    for start, span in zip(starts, messages.spans, strict=True):
        firsts.append(bisect_left(ahead, start + span.opens))
        lasts.append(firsts[-1] + messages.tries - 1)
        ends.append(bisect_left(ahead, start + span.closes))
        if lasts[-1] >= ends[-1]:
            return None
    while messages.jitter is not None:
        floor = max(ahead[n] - start for n, start in zip(lasts, starts, strict=True))
        floor -= messages.jitter
        later = [
            bisect_left(ahead, start + floor, n) for n, start in zip(lasts, starts, strict=True)
        ]
        if any(last >= end for last, end in zip(later, ends, strict=True)):
            return None
        if later == lasts:
            break
        lasts = later
    return [
        [*ahead[first : first + messages.tries - 1], ahead[last]]
        for first, last in zip(firsts, lasts, strict=True)
    ]


@lru_cache(maxsize=4096)
def timed(messages: Messages, deadline: int, radios: int, frame: Superframe) -> Timed:
    """The service of these messages, with at most `radios` grants in a slot."""
    service = Timed(messages.tries * len(messages.spans), deadline, messages=messages)
    # What needs more grants than there are is an overload, whatever its timing.
    if service.count > radios * frame.usable_slots or service.serves(every_slot(frame, radios)):
        return service
    return replace(service, hopeless=True)
