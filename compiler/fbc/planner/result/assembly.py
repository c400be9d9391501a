"""Writes a finished board down as the entries of a Schedule."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from fbc.model.plant import Plant
from fbc.model.schedule import Grant, Radio, ScheduledCell, ScheduledFlow, ScheduledStation
from fbc.planner.instance.demands import Demand, rate_grants
from fbc.planner.instance.instance import Instance
from fbc.planner.result.crowding import crowding
from fbc.planner.result.reasons import reason
from fbc.planner.service.delay import worst_backlog, worst_delay
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.radios import tuning


@dataclass
class Entries:
    """By name, so that the parts of a plant can be gathered in any order."""

    cells: dict[str, ScheduledCell] = field(default_factory=dict)
    stations: dict[str, ScheduledStation] = field(default_factory=dict)
    flows: dict[str, ScheduledFlow] = field(default_factory=dict)

    def add(
        self,
        problem: Instance,
        board: PartialSchedule,
        radios: Sequence[tuple[Radio, ...]],
        live: Mapping[str, ScheduledCell],
    ) -> None:
        plant = problem.plant
        crowded = crowding(problem, board.loads())
        for index, cell in enumerate(plant.cells):
            before = live[cell.name].grants if cell.name in live else ()
            self.cells[cell.name] = ScheduledCell(
                cell.name,
                cell.folder,
                self._add_admitted(board, index, {grant[:2]: grant.flow for grant in before}),
                tuple(plant.cells[other].name for other in cell.neighbours),
                radios[index],
                cell.position,
                cell.load,
                cell.radios,
                crowded[index],
                cell.notes,
            )
            self._add_stations(board, index)
        for index, flow in enumerate(plant.flows):
            if flow.name not in self.flows:
                self._add_flow(plant, index, why_not=reason(board, index, crowded))

    def _add_stations(self, board: PartialSchedule, cell: int) -> None:
        plant, lanes = board.traffic.plant, tuning(board, board.tables[cell])
        for index in board.traffic.stations_in[cell]:
            station = plant.stations[index]
            channel = plant.superframe.channels[lanes[index]] if index in lanes else station.channel
            self.stations[station.name] = ScheduledStation(
                station.name,
                station.folder,
                plant.cells[cell].name,
                station.tuning,
                channel,
                station.mac,
                station.notes,
            )

    def _add_admitted(
        self, board: PartialSchedule, cell: int, before: Mapping[tuple[int, int], str | None]
    ) -> tuple[Grant, ...]:
        """Adds the cell's admitted flows, and returns its grants."""
        plant, table = board.traffic.plant, board.tables[cell]
        slots, channels = plant.superframe.slots, plant.superframe.channels
        grants = []
        for queue, claim in table.claims.items():
            pairs = sorted((pair % slots, channels[pair // slots]) for pair in table.pairs[queue])
            station = None if queue.station is None else plant.stations[queue.station].name
            if claim.bucket is None:
                grants += [Grant(*pair, None, station, queue.direction) for pair in pairs]
                continue
            delay = worst_delay(claim.bucket, [slot for slot, _ in pairs], slots)
            bounds = delay, worst_backlog(claim.bucket, slots)
            for flow, share in _shares(plant, claim, pairs, before).items():
                name = plant.flows[flow].name
                grants += [Grant(*pair, name, station, queue.direction) for pair in share]
                self._add_flow(plant, flow, len(share), bounds)
        return tuple(sorted(grants))

    def _add_flow(
        self,
        plant: Plant,
        index: int,
        fragments: int = 0,
        bounds: tuple[int | None, int | None] = (None, None),
        why_not: str | None = None,
    ) -> None:
        flow = plant.flows[index]
        self.flows[flow.name] = ScheduledFlow(
            flow.name,
            **plant.terms_by_name(flow),
            notes=flow.notes,
            admitted=why_not is None,
            fragments=fragments,
            worst_delay=bounds[0],
            worst_backlog=bounds[1],
            reason=why_not,
        )


def _shares(
    plant: Plant,
    claim: Demand,
    pairs: list[tuple[int, int]],
    before: Mapping[tuple[int, int], str | None],
) -> dict[int, list[tuple[int, int]]]:
    """Names a flow on each of a queue's grants, the one that had it `before` if it may."""
    if len(claim.flows) == 1:
        return {claim.flows[0]: pairs}
    flows = {plant.flows[flow].name: flow for flow in claim.flows}
    least = {flow: rate_grants(plant.flows[flow], plant.superframe.slots) for flow in claim.flows}
    shares: dict[int, list[tuple[int, int]]] = {flow: [] for flow in claim.flows}
    extra, unnamed = len(pairs) - sum(least.values()), []
    for pair in pairs:
        flow = flows.get(before.get(pair) or "")
        if flow is not None and (len(shares[flow]) < least[flow] or extra):
            extra -= len(shares[flow]) >= least[flow]
            shares[flow].append(pair)
        else:
            unnamed.append(pair)
    lacking = {flow: max(0, least[flow] - len(shares[flow])) for flow in shares}
    lacking[next(f for f in claim.flows if plant.flows[f].deadline == claim.deadline)] += extra
    turns = sorted(((2 * n + 1) / count, f) for f, count in lacking.items() for n in range(count))
    for pair, (_, flow) in zip(unnamed, turns, strict=True):
        shares[flow].append(pair)
    return shares
