"""The questions that a search may ask about a demand's slots. No search knows the rules."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, slots=True)
class Service:
    """Any `count` grants will do. A service that cares which ones overrides the answers.

    A list of slots is sorted, and names a slot once for each grant in it.
    """

    count: int
    """No schedule serves it with fewer grants. Unevenly spaced ones may have to be more."""
    deadline: int | None = None
    hopeless: bool = False
    """Not even every pair that its radio could use would serve it."""

    @property
    def has_deadline(self) -> bool:
        """Whether it matters which slots the grants lie in."""
        return self.deadline is not None

    @property
    def residue_classes(self) -> tuple[int, int] | None:
        """(p, n) if n sets of slots, each with one slot in every p, may serve it best."""
        return None

    def serves(self, slots: Sequence[int]) -> bool:
        """Whether grants in these slots are enough."""
        return len(slots) >= self.count

    def fewest_among(self, offered: Sequence[int]) -> list[int] | None:
        """A smallest part of the offered slots that serves, or None if no part does."""
        return list(offered[: self.count]) if len(offered) >= self.count else None

    def cheapest(self, prices: np.ndarray) -> list[int]:
        """Pairs that serve at a low total price; empty if none are found.

        `prices` has a row of slots for each channel that the demand can use at once. The answer
        numbers its entries row by row. An infinite price bars a pair.
        """
        flat = prices.ravel()
        chosen: list[int] = np.argsort(flat, kind="stable")[: self.count].tolist()
        return chosen if len(chosen) == self.count and flat[chosen[-1]] < np.inf else []

    def windows(self) -> Iterator[tuple[int, int]]:
        """The rule as linear constraints (w, k): any w slots in a row hold at least k grants.

        With `count`, these hold exactly if a token bucket is served. Timed flows have rows of
        their own.
        """
        yield from ()

    def delay(self, slots: Sequence[int]) -> int | None:
        """The worst delay with these grants, or None if they carry no flow."""
        return None

    def backlog(self) -> int | None:
        """A bound on the fragments that wait at once, or None if there is no flow."""
        return None
