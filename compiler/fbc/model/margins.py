"""What a scheduled flow has to spare: in time, and against lost frames."""

from collections.abc import Iterable
from typing import Any

from fbc.model.plant import FlowSpec
from fbc.model.schedule import ScheduledFlow


def due(flow: FlowSpec[Any], slots: int) -> int:
    """The slots after its loop's release by which a timed flow must have arrived.

    For any other flow it is the deadline, which it must have.
    """
    if not flow.timed:
        assert flow.deadline is not None
        return flow.deadline
    return min(slots if flow.deadline is None else flow.deadline, flow.cycle(slots))


def margin(flow: ScheduledFlow, slots: int) -> int:
    """The slots that an admitted flow's slowest message has to spare."""
    return due(flow, slots) - (flow.worst_delay or 0)


def thinnest(flows: Iterable[ScheduledFlow], slots: int) -> ScheduledFlow:
    """The flow with the least margin. Ties go by name, so the spec's order leaves no trace."""
    return min(flows, key=lambda flow: (margin(flow, slots), flow.name))


def weakest(flows: Iterable[ScheduledFlow]) -> ScheduledFlow | None:
    """The flow that is likeliest to miss a message, or with a watchdog to trip it.

    Without a loss, it is the protected flow that the fewest lost frames defeat.
    """

    def strength(flow: ScheduledFlow) -> tuple[float, int, str]:
        in_a_row = (flow.misses_survived or 0) + 1
        return -((flow.miss_probability or 0) ** in_a_row), (flow.retries + 1) * in_a_row, flow.name

    return min(filter(has_loss_figures, flows), key=strength, default=None)


def has_loss_figures(flow: ScheduledFlow) -> bool:
    """Whether a flow runs, and has a chance of a miss, retries or a watchdog."""
    stated = flow.miss_probability is not None or flow.retries > 0 or flow.watchdog is not None
    return flow.admitted and stated
