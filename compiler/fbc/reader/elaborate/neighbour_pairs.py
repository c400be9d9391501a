"""Gathers the pairs of neighbours that the ways to state interference give, within the limit."""

from collections.abc import Iterable

from fbc.model.diagnostics import InputError
from fbc.model.source import Position
from fbc.reader.source import limits

Links = Iterable[tuple[int, Iterable[int]]]
"""Cells, each with some of its neighbours. Each pair comes once, on either side."""


class NeighbourPairs:
    """The union of all the links that are added to it."""

    def __init__(self, cells: int) -> None:
        self._later: list[list[int]] = [[] for _ in range(cells)]
        """For each cell, its neighbours of a higher index. Lists take a tenth of sets' memory."""
        self._count = 0

    def add(self, links: Links, cause: str, position: Position | None) -> None:
        """Raises `InputError` as soon as there are too many."""
        had_some, added = self._count > 0, 0
        for cell, others in links:
            for other in others:
                added += 1
                if cell < other:
                    self._later[cell].append(other)
                else:
                    self._later[other].append(cell)
            check_pairs(added, cause, position)
        if had_some and added:
            self._later = [list(set(later)) for later in self._later]
        self._count = sum(map(len, self._later))
        check_pairs(self._count, "the interference", position)

    def by_cell(self) -> list[tuple[int, ...]]:
        """Each cell's neighbours, sorted."""
        neighbours: list[list[int]] = [[] for _ in self._later]
        for cell, later in enumerate(self._later):
            later.sort()
            neighbours[cell] += later
            for other in later:
                neighbours[other].append(cell)
        return [tuple(own) for own in neighbours]


def check_pairs(pairs: int, cause: str, position: Position | None) -> None:
    """Raises `InputError` if so many pairs are over the limit."""
    if pairs > limits.NEIGHBOUR_PAIRS:
        message = f"{cause} makes more neighbour pairs than the limit of {limits.NEIGHBOUR_PAIRS:,}"
        hint = "check the number; a bare `range` or `radius` is in the unit of the positions"
        raise InputError([limits.exceeded(message, position, hint)])
