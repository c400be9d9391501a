"""Checks what the formulas for loops and retries take for granted, and a spec's reader ensures."""

from collections.abc import Iterable, Iterator

from fbc.model.codes import usual_hint
from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Flow
from fbc.verify.grant_index import GrantIndex
from fbc.verify.releases import Loop


def check_premises(index: GrantIndex, loops: Iterable[Loop]) -> Iterator[Diagnostic]:
    """An error for each flow whose delay no grants could guarantee on this plant."""
    plant = index.plant
    for queue in index.queues():
        for flow in (plant.flows[number] for number in queue):
            if flow.timed and len(queue) > 1:
                yield _unfounded(flow, "is timed, but shares its queue")
            if plant.rules.blind_copies and flow.retries and flow.size > 1:
                yield _unfounded(flow, "has retries, but cannot learn which fragment was lost")
    for loop in () if plant.synchronised else loops:
        flows = [plant.flows[number] for number in loop.flows]
        if len({flow.cell for flow in flows}) > 1:
            yield _unfounded(flows[0], "starts a loop across cells that have no common clock")


def _unfounded(flow: Flow, fault: str) -> Diagnostic:
    return Diagnostic(
        codes.BOUND_UNFOUNDED,
        f"flow {flow.name} {fault}, so its delay has no bound",
        flow.origin.entry,
        hint=usual_hint(codes.BOUND_UNFOUNDED),
        data={"flow": flow.name},
    )
