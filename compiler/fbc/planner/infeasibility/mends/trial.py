"""Tries an edit: first by counting, and then by placing every grant of the required traffic."""

from collections.abc import Collection, Sequence
from functools import cached_property

from fbc.clocks import clockings
from fbc.planner.infeasibility.mends.edit import Edit
from fbc.planner.infeasibility.stretches import Spot, worst_first
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.counting import counting_conflicts
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowering import lower
from fbc.planner.instance.variants import considering, parts
from fbc.planner.search.driver import solve
from fbc.planner.search.result import Result
from fbc.planner.search.strategies.quick import QUICK_CONSTRUCTION
from fbc.planner.search.trace import Trace


class Trial:
    """Plans the parts of an edited plant that are not known to fit."""

    def __init__(self, edit: Edit, blocked: Collection[str]) -> None:
        """Parts without any of the `blocked` cells fit as they are, and so on more channels."""
        every = parts(lower(next(clockings(edit.mended))))
        resized = edit.superframe.slots != edit.plant.superframe.slots
        self.parts: Sequence[Instance] = [
            part for part in every if resized or any(c.source.name in blocked for c in part.cells)
        ]

    @cached_property
    def counted(self) -> list[Spot]:
        """What counting finds in the way."""
        return worst_first(Spot(p, found) for p in self.parts for found in counting_conflicts(p))

    def stuck(self) -> list[Spot]:
        """Where a quick placement sticks, if counting finds nothing. Empty only if all fits."""
        return [Spot(part, found) for part in self.parts for found in _stuck(part)]

    def fits_after_search(self) -> bool:
        """Whether the whole search finds the schedule that a quick placement did not."""
        return not self.counted and not any(map(hidden_conflict, self.parts))


def hidden_conflict(part: Instance) -> Conflict | None:
    """What a search finds in the way of a part in which counting finds nothing."""
    return solve(considering(part, ()), Trace()).conflict if _stuck(part) else None


def _stuck(part: Instance) -> list[Conflict]:
    # On a chordal graph, any loads that pass the count can be laid out.
    if part.only_counts_matter and part.topology.chordal and not part.options.require_c1:
        return []
    conflict = QUICK_CONSTRUCTION.run(considering(part, ()), Result(bound=0), part.meter()).conflict
    cells = conflict.cells if conflict else ()
    return [Conflict("undecided", [cell, *part.graph[cell]]) for cell in cells]
