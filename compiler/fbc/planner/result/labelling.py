"""Names a flow on each grant of a shared queue. The queue's service does not depend on it."""

from collections.abc import Mapping

from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import Demand

Place = tuple[int, int]
"""A slot, and a channel's number."""


def label_grants(
    instance: Instance, demand: Demand, places: list[Place], before: Mapping[Place, str | None]
) -> dict[int, list[Place]]:
    """Each flow's grants: enough for its rate, in turn, and as `before` where they may be."""
    if len(demand.flows) == 1:
        return {demand.flows[0]: places}
    flows = {instance.flows[flow].source.name: flow for flow in demand.flows}
    least = {flow: instance.flows[flow].least for flow in demand.flows}
    shares: dict[int, list[Place]] = {flow: [] for flow in demand.flows}
    extra, unnamed = len(places) - sum(least.values()), []
    for place in places:
        flow = flows.get(before.get(place) or "")
        if flow is not None and (len(shares[flow]) < least[flow] or extra):
            extra -= len(shares[flow]) >= least[flow]
            shares[flow].append(place)
        else:
            unnamed.append(place)
    lacking = {flow: max(0, least[flow] - len(shares[flow])) for flow in shares}
    lacking[instance.most_urgent(demand)] += extra
    turns = sorted(((2 * n + 1) / count, f) for f, count in lacking.items() for n in range(count))
    for place, (_, flow) in zip(unnamed, turns, strict=True):
        shares[flow].append(place)
    return shares
