"""Checks that everybody gets as many grants as the spec promises."""

from collections.abc import Container, Iterator

from fbc.model.codes import usual_hint
from fbc.model.codes import verification as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Flow
from fbc.model.wording import counted
from fbc.verify.findings import grant_position
from fbc.verify.grant_index import GrantIndex


def check_service(index: GrantIndex, unsettled: Container[int]) -> Iterator[Diagnostic]:
    """Reports unserved loads and flows, and too few grants.

    The cells of the `unsettled` stations disagree about their grants, so their flows are left out.
    """
    yield from _check_own_loads(index)
    yield from _check_promised_flows(index, unsettled)
    for number, flow in enumerate(index.plant.flows):
        if not index.by_flow[number] or flow.station in unsettled:
            continue
        least = _least_grants(flow, index.plant.superframe.slots)
        if len(index.by_flow[number]) < least:
            yield _too_few_grants(index, number, least)


def _least_grants(flow: Flow, slots: int) -> int:
    if flow.timed:
        return flow.tries * (slots // flow.cycle(slots))
    return flow.spare - (-flow.tries * slots * flow.period.denominator // flow.period.numerator)


def _check_own_loads(index: GrantIndex) -> Iterator[Diagnostic]:
    for cell, table, own in zip(index.plant.cells, index.tables, index.own, strict=True):
        if len(own) < cell.load:
            yield Diagnostic(
                codes.LOAD_UNSERVED,
                f"cell {cell.name} has {counted(len(own), 'grant')} of its own, "
                f"but a load of {cell.load:,}",
                table.origin.entry,
                hint=usual_hint(codes.LOAD_UNSERVED),
                related=other_party("the load", cell.origin.of("load")),
                data={"cells": [cell.name], "grants": len(own), "needed": cell.load},
            )


def _check_promised_flows(index: GrantIndex, unsettled: Container[int]) -> Iterator[Diagnostic]:
    """Checks that each flow that is required, or is called admitted, has grants."""
    for flow, places in zip(index.plant.flows, index.by_flow, strict=True):
        if flow.required and not places and flow.station not in unsettled:
            yield Diagnostic(
                codes.FLOW_UNSERVED,
                f"flow {flow.name} is required, but has no grants",
                flow.origin.entry,
                hint=usual_hint(codes.FLOW_UNSERVED),
                data={"flow": flow.name},
            )
    for stated in index.schedule.flows:
        number = index.flow_numbers.get(stated.name)
        if not stated.admitted:
            continue
        if number is None:
            fault = "the spec has no such flow"
        else:
            flow = index.plant.flows[number]
            if index.by_flow[number] or flow.required or flow.station in unsettled:
                continue
            fault = "it has no grants"
        yield Diagnostic(
            codes.FLOW_UNSERVED,
            f"the schedule calls flow {stated.name} admitted, but {fault}",
            stated.origin.of("admitted"),
            hint=usual_hint(codes.FLOW_UNSERVED),
            data={"flow": stated.name},
        )


def _too_few_grants(index: GrantIndex, number: int, least: int) -> Diagnostic:
    flow, places = index.plant.flows[number], index.by_flow[number]
    spares = f", {flow.spare:,} of them spare" if flow.spare else ""
    tries = f", at {flow.tries:,} tries a message" if flow.retries else ""
    return Diagnostic(
        codes.TOO_FEW_GRANTS,
        f"flow {flow.name} has {counted(len(places), 'grant')}, but needs {least:,}{spares}{tries}",
        grant_position(index.tables[flow.cell], places[0]),
        hint=f"give it {counted(least - len(places), 'more grant')}",
        related=other_party("the flow in the spec", flow.origin.entry),
        data={"flow": flow.name, "grants": len(places), "needed": least},
    )
