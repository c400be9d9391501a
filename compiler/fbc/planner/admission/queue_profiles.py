"""The reward profile of one queue. Within a shared queue, needs do not add up."""

from collections.abc import Sequence

from fbc.planner.admission.profiles import RewardProfile, combine, profile_of
from fbc.planner.instance.instance import Instance
from fbc.planner.instance.lowered import Queue
from fbc.planner.service.delay import Bucket
from fbc.planner.service.token_bucket import token_bucket

# Beyond each of these a cheaper and looser profile stands in.
_MOST_FLOWS_TO_ENUMERATE = 8
_MOST_STATES_VISITED = 200_000


def queue_profile(
    instance: Instance, cell: int, queue: Queue, flows: Sequence[int]
) -> RewardProfile:
    """The profile of a queue with these flows to choose from.

    It is exact for a few flows. For more it may understate what a choice needs, never overstate.
    """
    optional = [flow for flow in flows if not instance.flows[flow].required]
    if len(optional) <= _MOST_FLOWS_TO_ENUMERATE:
        choices = instance.choices(cell, queue, flows)
        return profile_of([(d.count if d else 0, instance.reward(f), f) for f, d in choices])
    required = [flow for flow in flows if instance.flows[flow].required]
    alone = {flow: instance.demand(tuple(sorted([*required, flow]))) for flow in optional}
    optional = [flow for flow in optional if not alone[flow].service.hopeless]
    profile = None
    if any(demand.service.has_deadline for demand in alone.values()):
        profile = _by_rates_and_bursts(instance, required, optional)
    floor = instance.queue_demand(cell, queue, required)
    least = floor.count if floor else 0
    return (profile or _by_rates(instance, required, optional)).recounted(lambda n: max(n, least))


def _by_rates(instance: Instance, required: list[int], optional: list[int]) -> RewardProfile:
    """A knapsack that ignores the deadlines."""
    flows = instance.flows
    parts = [profile_of([(sum(flows[flow].least for flow in required), 0, ())])]
    for flow in optional:
        parts.append(profile_of([(0, 0, ()), (flows[flow].least, instance.reward([flow]), [flow])]))
    return combine(parts, instance.frame.usable_slots)


def _by_rates_and_bursts(
    instance: Instance, required: list[int], optional: list[int]
) -> RewardProfile | None:
    """A knapsack over both sums. Flows come loosest deadline first, so the latest one's counts."""
    flows, for_rates = instance.flows, sum(instance.flows[flow].least for flow in required)
    best: dict[tuple[int, int], tuple[int, tuple[int, ...]]] = {
        (for_rates, sum(flows[flow].size for flow in required)): (0, ())
    }
    choices: dict[int, tuple[int, int, tuple[int, ...]]] = {for_rates: (for_rates, 0, ())}
    visited = 0
    for flow in sorted(
        optional, key=lambda f: (flows[f].deadline is not None, -(flows[f].deadline or 0))
    ):
        deadlines = [d for other in (*required, flow) if (d := flows[other].deadline) is not None]
        if (visited := visited + len(best)) > _MOST_STATES_VISITED:
            return None
        for (grants, burst), (earned, chosen) in list(best.items()):
            sums = grants + flows[flow].least, burst + flows[flow].size
            reward = earned + instance.reward([flow])
            for_burst = _burst_grants(instance, sums[1], min(deadlines)) if deadlines else 0
            if for_burst is None or (load := max(sums[0], for_burst)) > instance.frame.usable_slots:
                continue
            if sums not in best or reward > best[sums][0]:
                best[sums] = reward, (*chosen, flow)
            if load not in choices or reward > choices[load][1]:
                choices[load] = load, reward, (*chosen, flow)
    return profile_of(list(choices.values()))


def _burst_grants(instance: Instance, burst: int, deadline: int) -> int | None:
    """The fewest grants in which one radio clears a burst by a deadline, at any rate."""
    next_to_no_rate = Bucket(burst, 1, (deadline + 2) * instance.frame.slots * burst)
    service = token_bucket(next_to_no_rate, deadline, 1, 1, instance.frame)
    return None if service.hopeless else service.count
