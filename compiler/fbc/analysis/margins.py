"""How much later a timed flow's messages could arrive."""

from collections.abc import Iterable

from fbc.model.schedule import ScheduledFlow


def due(flow: ScheduledFlow, slots: int) -> int:
    """The slots after its loop's release by which a timed flow must have arrived."""
    return min(flow.deadline or slots, flow.cycle(slots))


def margin(flow: ScheduledFlow, slots: int) -> int:
    """The slots that an admitted timed flow's slowest message has to spare."""
    return due(flow, slots) - (flow.worst_delay or 0)


def thinnest(flows: Iterable[ScheduledFlow], slots: int) -> ScheduledFlow:
    """The flow with the least margin. Ties go by name, so the spec's order leaves no trace."""
    return min(flows, key=lambda flow: (margin(flow, slots), flow.name))
