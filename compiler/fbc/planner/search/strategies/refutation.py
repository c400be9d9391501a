"""Where construction got stuck, looks for a few cells that provably cannot be served."""

from collections.abc import Iterator, Sequence

from fbc.planner.channels.channel_program import solve_all_channels
from fbc.planner.instance.conflicts import Conflict
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.variants import among
from fbc.planner.meter import Meter
from fbc.planner.parameters import Parameters
from fbc.planner.search.result import Result
from fbc.planner.search.strategy import Strategy
from fbc.planner.slots.grant_program import solve_grants
from fbc.planner.topology.graph import distances

_CLIQUES_OF_A_CELL = 3
_BALLS = (6, 12)
"""The sizes of the neighbourhoods tried after those. Larger ones prove more, and slowly."""


def _refute(instance: Instance, result: Result, meter: Meter) -> Result:
    suspects = _suspects(instance, result.conflict.cells if result.conflict else ())
    most = 2 * meter.limit(Parameters.channel_program_size)
    for cells, _ in zip(suspects, meter.tries(Parameters.refutation), strict=False):
        few, nodes = among(instance, cells), meter.budget(Parameters.channel_program)
        if few.channels_matter and solve_all_channels(few, most, nodes)[0].infeasible:
            return result.with_conflict(Conflict("channels", cells))
        if solve_grants(few, meter)[0].infeasible:
            return result.with_conflict(Conflict("slots", cells))
    return result


def _suspects(instance: Instance, stuck: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Groups around the stuck cells: small ones first, so that a proof names few cells."""
    loads, seen = instance.required_loads, set[tuple[int, ...]]()
    for cell in stuck:
        cliques = sorted(instance.cliques_of[cell], key=lambda c: -sum(loads[n] for n in c))
        balls = [distances(instance.graph, [cell], size) for size in _BALLS]
        for group in ([cell], *cliques[:_CLIQUES_OF_A_CELL], *balls):
            if (cells := tuple(sorted(n for n in group if loads[n]))) and cells not in seen:
                seen.add(cells)
                yield cells


REFUTATION = Strategy("refutation", _refute, lambda instance: not instance.only_counts_matter)
