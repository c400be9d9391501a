"""Reads `loss`, `retries`, `reliability` and `watchdog`, and works out what each implies."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from math import ceil

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.loss import MOST_RETRIES, least_retries
from fbc.model.plant import Flow
from fbc.model.wording import counted, percent_text, time_text
from fbc.reader.elaborate.conversion import UnitConverter
from fbc.reader.elaborate.rates import period_key
from fbc.reader.includes import EntryList
from fbc.reader.schema.records import Record
from fbc.reader.source import limits
from fbc.reader.source.findings import Findings, clipped

_KEYS = frozenset(("retries", "reliability", "watchdog"))


class LossReader:
    """Gives flows their loss, and what protects them from it."""

    def __init__(
        self,
        spec: Record,
        lists: Mapping[str, EntryList],
        converter: UnitConverter,
        findings: Findings,
    ) -> None:
        self._converter = converter
        self._findings = findings
        cells, stations = lists["cells"], lists["stations"]
        usual = spec.section("radio").values.get("loss")
        self._of_cells = {
            index: loss
            for index, cell in enumerate(cells.records)
            if (loss := cell.values.get("loss", usual)) is not None
        }
        self._of_stations = [station.values.get("loss") for station in stations.records]
        self._of_routes: dict[int | None, Fraction | None] = {}
        """By the station that moves along it."""
        # After a mistake, a flow's loss may be stated and yet not be found.
        self._is_sure = not findings.has_errors

    def protected(self, flow: Flow, record: Record) -> Flow:
        """Returns the flow with its loss, the retries in force and the deadline in force."""
        values, loss = record.values, self._loss(flow)
        if loss is None and _KEYS.isdisjoint(values):
            return flow
        flow = replace(
            flow, loss=loss, retries=values.get("retries", 0), reliability=values.get("reliability")
        )
        return self._watched(self._reliable(flow, record), record)

    def _loss(self, flow: Flow) -> Fraction | None:
        """The station's own loss, or else the worst of its cells'."""
        own: Fraction | None = None if flow.station is None else self._of_stations[flow.station]
        if own is not None or not self._of_cells:
            return own
        if not flow.cells:
            return self._of_cells.get(flow.cell)
        if flow.station not in self._of_routes:
            losses = (self._of_cells[cell] for cell in flow.cells if cell in self._of_cells)
            self._of_routes[flow.station] = max(losses, default=None)
        return self._of_routes[flow.station]

    def _reliable(self, flow: Flow, record: Record) -> Flow:
        """Raises the flow's retries to what its `reliability` needs."""
        if flow.reliability is None:
            return flow
        if flow.loss is None:
            if self._is_sure:
                self._findings.add(_lacks_loss(flow))
            return flow
        least = least_retries(flow.size, flow.loss, flow.reliability)
        if least is None:
            message = (
                f"at a loss of {percent_text(flow.loss)}, {counted(flow.size, 'fragment')} would "
                f"need more than the limit of {MOST_RETRIES:,} retries for this `reliability`"
            )
            hint = "check the `loss`, ask for less, or send smaller messages more often"
            self._findings.add(limits.exceeded(message, record.position("reliability"), hint))
            return flow
        return replace(flow, retries=max(flow.retries, least))

    def _watched(self, flow: Flow, record: Record) -> Flow:
        """Gives the flow its watchdog, and the deadline that implies if it is the shorter."""
        watchdog = self._converter.of(record, "watchdog")
        if watchdog is None or period_key(record) is None:
            return flow
        flow = replace(flow, watchdog=watchdog)
        implied = flow.watchdog_deadline or 0
        if implied < 1:
            self._findings.add(self._too_short(flow, record))
        elif flow.deadline is None or implied < flow.deadline:
            return replace(flow, deadline=implied)
        return flow

    def _too_short(self, flow: Flow, record: Record) -> Diagnostic:
        frame = self._converter.superframe
        period = time_text(flow.period, frame)
        fault = f"would trip between two messages, which are {period} apart"
        if flow.watchdog is not None and flow.watchdog > flow.period:
            fault = f"leaves no whole slot for a message to arrive in, after a period of {period}"
        return Diagnostic(
            codes.CONTRADICTION,
            f"a `watchdog` of {clipped(str(record.values['watchdog']))} {fault}",
            record.position("watchdog"),
            "it must cover a period and a message's delay: shorten the period, or write a "
            f"longer one, such as `{time_text(ceil(2 * flow.period + 1), frame)}`",
            other_party("the period is set here", record.position(period_key(record) or "")),
        )


def _lacks_loss(flow: Flow) -> Diagnostic:
    owner = "its cell" if flow.station is None else "its station or cell"
    return Diagnostic(
        codes.MISSING_KEY,
        "`reliability` needs a `loss`, the chance that one try fails",
        flow.origin.of("reliability"),
        f"under `radio`, add a line such as `loss: 2%`, or give {owner} one; "
        "or state `retries` instead",
    )
