"""The menu of one queue. Within a shared queue, needs do not add up."""

from collections.abc import Sequence

from fbc.planner.admission.profiles import RewardProfile, combine, menu_of
from fbc.planner.instance.demands import Queue, Traffic, rate_grants

_MOST_FLOWS_TO_ENUMERATE = 8
_MOST_STATES_VISITED = 200_000

Choice = tuple[int, int, tuple[int, ...]]
"""Grants, reward and flows."""


def queue_menu(traffic: Traffic, cell: int, queue: Queue, flows: Sequence[int]) -> RewardProfile:
    """Exact for a few flows. For more it may understate what a choice needs, never overstate."""
    plant = traffic.plant
    required = [flow for flow in flows if plant.flows[flow].required]
    optional = [flow for flow in flows if not plant.flows[flow].required]
    if len(optional) <= _MOST_FLOWS_TO_ENUMERATE:
        options = traffic.options(cell, queue, required, optional)
        return menu_of([(c.count if c else 0, traffic.reward(f), f) for f, c in options])
    optional = [f for f in optional if not traffic.claim(tuple(sorted([*required, f]))).hopeless]
    menu = None
    if any(plant.flows[flow].deadline is not None for flow in flows):
        menu = _by_rates_and_bursts(traffic, required, optional)
    floor = traffic.queue_claim(cell, queue, required)
    least = floor.count if floor else 0
    return (menu or _by_rates(traffic, required, optional)).recounted(lambda n: max(n, least))


def _by_rates(traffic: Traffic, required: list[int], optional: list[int]) -> RewardProfile:
    frame, flows = traffic.plant.superframe, traffic.plant.flows
    parts = [menu_of([(sum(rate_grants(flows[f], frame.slots) for f in required), 0, ())])]
    for flow in optional:
        taken = rate_grants(flows[flow], frame.slots), traffic.reward([flow]), [flow]
        parts.append(menu_of([(0, 0, ()), taken]))
    return combine(parts, frame.usable_slots)


def _by_rates_and_bursts(
    traffic: Traffic, required: list[int], optional: list[int]
) -> RewardProfile | None:
    """A knapsack over both sums. Flows come loosest deadline first, so the latest one's counts."""
    frame, flows = traffic.plant.superframe, traffic.plant.flows
    for_rates = sum(rate_grants(flows[flow], frame.slots) for flow in required)
    best: dict[tuple[int, int], tuple[int, tuple[int, ...]]] = {
        (for_rates, sum(flows[flow].size for flow in required)): (0, ())
    }
    choices: dict[int, Choice] = {for_rates: (for_rates, 0, ())}
    visited = 0
    for flow in sorted(
        optional, key=lambda f: (flows[f].deadline is not None, -(flows[f].deadline or 0))
    ):
        deadlines = [d for other in (*required, flow) if (d := flows[other].deadline) is not None]
        more = rate_grants(flows[flow], frame.slots)
        if (visited := visited + len(best)) > _MOST_STATES_VISITED:
            return None
        for (grants, burst), (earned, chosen) in list(best.items()):
            sums, reward = (
                (grants + more, burst + flows[flow].size),
                earned + traffic.reward([flow]),
            )
            for_burst = traffic.burst_grants(sums[1], min(deadlines)) if deadlines else 0
            if for_burst is None or (load := max(sums[0], for_burst)) > frame.usable_slots:
                continue
            if sums not in best or reward > best[sums][0]:
                best[sums] = reward, (*chosen, flow)
            if load not in choices or reward > choices[load][1]:
                choices[load] = load, reward, (*chosen, flow)
    return menu_of(list(choices.values()))
