"""The service of traffic that may be released at any instant, within a burst and a rate."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from fbc.model.plant import Superframe
from fbc.planner.service.cheapest_slots import cheapest_path, cheapest_phase
from fbc.planner.service.contract import Service
from fbc.planner.service.delay import Bucket, worst_backlog, worst_delay
from fbc.planner.service.fewest_grants import fewest_among, fewest_in_superframe


@dataclass(frozen=True, slots=True)
class TokenBucket(Service):
    """Grants that keep up with the bucket's rate, and clear its burst by any deadline."""

    bucket: Bucket = field(kw_only=True)
    length: int = field(kw_only=True)
    """The superframe's slots."""

    @property
    def residue_classes(self) -> tuple[int, int] | None:
        spacing, rest = divmod(self.length, self.count)
        return None if self.deadline is None or rest else (spacing, 1)

    def serves(self, slots: Sequence[int]) -> bool:
        enough = len(slots) >= self.count
        return enough and (self.deadline is None or self.delay(slots) <= self.deadline)

    def fewest_among(self, offered: Sequence[int]) -> list[int] | None:
        if self.deadline is None:
            return Service.fewest_among(self, offered)
        return fewest_among(self.bucket, self.deadline, self.count, offered, self.length)

    def cheapest(self, prices: np.ndarray) -> list[int]:
        if self.deadline is None:
            return Service.cheapest(self, prices)
        if self.hopeless:
            return []
        by_slot = prices[0] if len(prices) == 1 else prices.min(axis=0)
        if not (slots := self._cheapest_slots(self.deadline, by_slot)):
            return self._under_the_lowest_ceiling(prices)
        if len(prices) == 1:
            return slots
        return [int(prices[:, slot].argmin()) * self.length + slot for slot in slots]

    def _cheapest_slots(self, deadline: int, prices: np.ndarray) -> list[int]:
        """With one grant in a slot: by a shortest path, or else by a phase of even spacing."""
        burst, fragments, per_slots = self.bucket
        gap = min((deadline - 1) // burst, per_slots // fragments)
        path = cheapest_path(prices, gap)
        if len(path) >= self.count and burst * gap == deadline - 1:
            return path  # The gap wastes none of the deadline.
        phase = cheapest_phase(prices, self.bucket, deadline, self.count)
        served = (slots for slots in (phase, path) if self.serves(sorted(slots)))
        return min(served, key=lambda slots: float(prices[slots].sum()), default=[])

    def _under_the_lowest_ceiling(self, prices: np.ndarray) -> list[int]:
        """Any spacing at all, from the cheapest quarter of the pairs, or half, and so on."""
        flat = prices.ravel()
        ranked = np.argsort(flat, kind="stable")[: np.count_nonzero(flat < np.inf)].tolist()
        for quarters in (1, 2, 3, 4):
            offers: dict[int, list[int]] = {}
            for pair in ranked[: len(ranked) * quarters // 4]:
                offers.setdefault(pair % self.length, []).append(pair)
            offered = sorted(slot for slot, pairs in offers.items() for _ in pairs)
            if slots := self.fewest_among(offered):
                return [offers[slot].pop(0) for slot in slots]
        return []

    def windows(self) -> Iterator[tuple[int, int]]:
        if self.deadline is None:
            return
        burst, fragments, per_slots = self.bucket
        needs = {
            later * per_slots // fragments + self.deadline - 1: burst + later
            for later in range(self.length * fragments // per_slots + 2)
        }
        kept: list[tuple[int, int]] = []
        for width, count in needs.items():
            # Narrower windows, end to end, often imply a wide one.
            if all(width // max(1, narrow) * few < count for narrow, few in kept):
                kept.append((width, count))
        yield from kept

    def delay(self, slots: Sequence[int]) -> int:
        return worst_delay(self.bucket, slots, self.length)

    def backlog(self) -> int:
        return worst_backlog(self.bucket, self.length)


@lru_cache(maxsize=4096)
def token_bucket(
    bucket: Bucket, deadline: int | None, least: int, radios: int, frame: Superframe
) -> TokenBucket:
    """The service of a bucket that needs `least` grants or more, at most `radios` in a slot."""
    count: int | None = least
    if deadline is not None and least <= radios * frame.usable_slots:
        count = fewest_in_superframe(bucket, deadline, least, radios, frame)
    return TokenBucket(count or least, deadline, count is None, bucket=bucket, length=frame.slots)
