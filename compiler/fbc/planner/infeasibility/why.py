"""Says why flows take more grants than their rates need."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fbc.model.plant import Flow
from fbc.model.wording import counted, figure_text, listed, time_text
from fbc.planner.infeasibility.statement import deadline_key
from fbc.planner.infeasibility.stretches import Spot
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import Demand

_EXAMPLES = 3
_NOTHING = 1e-6


class _Grants(NamedTuple):
    """Some grants, by what they are for. A cell's own `load` counts as a rate."""

    rates: float = 0
    deadlines: float = 0
    retries: float = 0
    rounding: float = 0
    spares: float = 0
    upkeep: float = 0

    def extras(self) -> list[tuple[str, float]]:
        """All that is beyond the rates, the largest first."""
        found = [each for each in list(self._asdict().items())[1:] if each[1] > _NOTHING]
        return sorted(found, key=lambda each: -each[1])


def _grants_in(part: Instance, cell: int) -> _Grants:
    """What the cell's required load is for."""
    demands = [d for d in part.demands(cell, part.required_in[cell]) if d.flows]
    own = part.cells[cell].own_load
    upkeep = part.required_loads[cell] - own - sum(demand.count for demand in demands)
    return _added([_Grants(own, upkeep=upkeep), *(_grants_of(part, demand) for demand in demands)])


def _added(some: Sequence[_Grants]) -> _Grants:
    """Their sum."""
    return _Grants(*map(sum, zip(*some, strict=True)))


def why(spot: Spot) -> list[str]:
    """A sentence on the sum, and one for each kind of flow that adds most to it."""
    part, conflict = spot
    if conflict.too_late:
        return []
    demands = [
        demand
        for cell in conflict.cells
        for demand in part.demands(cell, part.required_in[cell])
        if demand.flows and conflict.station in (None, demand.queue.station)
    ]
    each = [_grants_of(part, demand) for demand in demands]
    total = _added([_grants_in(part, cell) for cell in conflict.cells])
    if conflict.station is not None:
        total = _added(each)
    if not total.extras():
        return []
    extras = listed([f"{figure_text(n)} for {name}" for name, n in total.extras()])
    opening = f"The rates need {figure_text(total.rates)} of these {round(sum(total)):,} grants."
    return [f"{opening} The rest: {extras}.", *_examples(part, demands, each)]


def _grants_of(part: Instance, demand: Demand) -> _Grants:
    flows = [part.flows[flow] for flow in demand.flows]
    messages = [(f.source, part.frame.slots / float(f.source.period)) for f in flows]
    rates = sum(flow.size * count for flow, count in messages)
    retries = sum(flow.retries * count for flow, count in messages)
    spares, least = sum(f.source.spare for f in flows), sum(f.least for f in flows)
    rounding = max(0, least - spares - rates - retries)
    return _Grants(rates, demand.count - least, retries, rounding, spares)


def _examples(part: Instance, demands: Sequence[Demand], each: Sequence[_Grants]) -> Iterator[str]:
    keys = [
        (grants, demand.service.deadline if grants.deadlines else None)
        for demand, grants in zip(demands, each, strict=True)
    ]
    alike = Counter(key for key in keys if key[0].extras())
    for key in sorted(alike, key=lambda key: -alike[key] * sum(key[0][1:]))[:_EXAMPLES]:
        grants, demand = key[0], demands[keys.index(key)]
        flow = part.flows[part.most_urgent(demand) if grants.deadlines else demand.flows[0]].source
        subject = f"the queue of {flow.name}" if demand.flows[1:] else flow.name
        if alike[key] > 1:
            subject += f" (and {alike[key] - 1:,} alike)"
        reasons = [f"{figure_text(n)} {_reason(name, flow, part)}" for name, n in grants.extras()]
        yield (
            f"{subject} takes {counted(demand.count, 'grant')} "
            f"for a rate of {figure_text(grants.rates)}: {listed(reasons)}"
        )


def _reason(extra: str, flow: Flow, part: Instance) -> str:
    if extra == "deadlines":
        whose = "its watchdog's" if deadline_key(flow, part.frame.slots) == "watchdog" else "its"
        return f"for {whose} deadline of {time_text(flow.deadline or 0, part.frame)} at any phase"
    return "from rounding up to whole grants" if extra == "rounding" else f"for {extra}"
