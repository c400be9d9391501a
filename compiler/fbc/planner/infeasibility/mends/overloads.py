"""Turns each conflict into a number of grants to take out, and the traffic to take them from."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fbc.planner.infeasibility.mends.kind import Round
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.search.strategies.quick import is_large

_STRIDES_IN_A_LOAD = 50
_SLACK_FOR_LOOPS = 0.15
"""Many loops take long to place in more than the rest of a clique's capacity."""


class Overload(NamedTuple):
    """These cells must give up `excess` grants."""

    cells: Sequence[int]
    excess: int
    sure: bool = True
    """False for a guess, of which any part may help."""
    flows: frozenset[int] = frozenset()
    """The only flows that count, where that is not all that the cells require."""
    slack: int = 0
    """So many grants more are worth giving up, if that does no graver harm."""


def overloads(now: Round) -> dict[Instance, list[Overload]]:
    """The overloads that the round's conflicts make in each part, worst first."""
    found: dict[Instance, dict[Overload, None]] = {}
    for part, conflict in now.spots:
        found.setdefault(part, {}).update(dict.fromkeys(_of(part, conflict, now.stride)))
    return {part: list(some) for part, some in found.items()}


def _of(part: Instance, conflict: Conflict, stride: int) -> Iterator[Overload]:
    cause, cells, over = conflict.cause, tuple(conflict.cells), conflict.load - conflict.capacity
    load, slots = sum(part.required_loads[cell] for cell in cells), part.frame.usable_slots
    if conflict.flows:
        yield Overload(cells, max(1, over), flows=frozenset(conflict.flows))
    elif cause == "pins":
        pinned = {n for n, station in enumerate(part.stations) if station.pin == conflict.channel}
        flows = [f for n in cells for f in part.required_in[n] if part.flows[f].station in pinned]
        excess = over if part.synchronised else over * stride
        yield Overload(cells, excess, part.synchronised, frozenset(flows))
    elif cause in ("clique", "c1-row") or (cause == "ring" and part.synchronised):
        has_loops = cause == "clique" and part.open_loops and is_large(part)
        yield from _with_slack(part, cells) if has_loops else [Overload(cells, over)]
    elif cause == "radios" and load > conflict.capacity * slots:
        yield Overload(cells, load - conflict.capacity * slots)
    elif cause in ("clock", "ring"):
        yield from _last_channels(part, cells, over)
    else:
        yield from _guesses(part, cells, stride)


def _with_slack(part: Instance, cells: Sequence[int]) -> Iterator[Overload]:
    """The clique and those that overlap it, each with room to spare."""
    capacity, loads = part.frame.capacity, part.required_loads
    for group in (cells, *(clique for cell in cells for clique in part.cliques_of[cell])):
        over = sum(loads[cell] for cell in group) - capacity
        yield Overload(tuple(sorted(group)), over, slack=int(_SLACK_FOR_LOOPS * capacity))


def _last_channels(part: Instance, cells: Sequence[int], channels: int) -> Iterator[Overload]:
    """Without a common clock, only whole channels help: the emptiest, and a last one last."""
    slots = part.pairs_per_colour
    steps = sorted(
        (kept == 0, min(slots, part.required_loads[cell] - kept * slots), -kept, cell)
        for cell in cells
        for kept in range(part.in_colours(part.required_loads[cell]))
    )
    for _, _, fewer, cell in steps[:channels]:
        yield Overload((cell,), part.required_loads[cell] + fewer * slots, sure=False)


def _guesses(part: Instance, cells: Sequence[int], stride: int) -> Iterator[Overload]:
    """A share of the load of the fullest clique around each cell."""

    def load(group: Sequence[int]) -> int:
        return sum(part.required_loads[cell] for cell in group)

    for cell in cells:
        near = ([n for n in clique if n in cells] for clique in part.cliques_of[cell])
        group = tuple(max(near, key=load, default=[cell]))
        yield Overload(group, max(1, load(group) * stride // _STRIDES_IN_A_LOAD), sure=False)
