"""Puts on a board all of a baseline's grants that are still valid."""

from collections.abc import Collection, Mapping, Sequence

from fbc.model.schedule import ScheduledCell
from fbc.planner.bitsets import mask_of
from fbc.planner.instance.demands import OWN, Demand, Queue
from fbc.planner.instance.instance import Instance
from fbc.planner.slots.insertion import fit, follows_stations, hand_back_surplus, tend_radios
from fbc.planner.slots.partial_schedule import PartialSchedule, Table
from fbc.planner.slots.picking import Policy
from fbc.planner.slots.placement import Attempt
from fbc.planner.slots.radios import still_valid
from fbc.planner.slots.sweep import turn


def keep_valid(
    problem: Instance, live: Mapping[str, ScheduledCell], flows: Collection[int]
) -> Attempt:
    """Serves `flows` from their live grants first, and then from what is free."""
    board, traffic = problem.empty_board(), problem.traffic
    old = [_live_pairs(board, cell, live, flows) for cell in problem.cells]
    masks = [mask_of(pair for pairs in queues.values() for pair in pairs) for queues in old]
    claims = [
        traffic.claims(cell, [flow for flow in traffic.flows_in[cell] if flow in flows])
        for cell in problem.cells
    ]

    def collisions(cell: int) -> int:
        return sum(bool(board.shadow(masks[cell]) & masks[n]) for n in problem.graph[cell])

    # Where new neighbours collide, the cell in most collisions is the one to give way.
    for cell in sorted(problem.cells, key=collisions):
        table = board.tables[cell] = Table()
        allowed = board.allowed(cell)
        for claim in sorted(claims[cell], key=lambda claim: follows_stations(board, claim)):
            if pairs := still_valid(board, table, claim, old[cell].get(claim.queue, ()), allowed):
                table.put(claim, pairs)
                hand_back_surplus(board, table, claim)
    pending = []
    for cell in problem.topology.order:
        pending += _complete(board, cell, claims[cell], old[cell])
    return board, pending


def _complete(
    board: PartialSchedule, cell: int, claims: Sequence[Demand], old: Mapping[Queue, Sequence[int]]
) -> list[Demand]:
    """Gives the cell's claims what they lack, running ones first. Returns those left out."""
    table, allowed = board.tables[cell], board.allowed(cell)
    lane_of = {queue.station: pairs[0] // board.grid.slots for queue, pairs in old.items()}
    tend_radios(board, table, cell, 0, Policy())
    pending = []
    for claim in sorted(
        claims,
        key=lambda c: (follows_stations(board, c), c.queue not in old, turn(board, c, False)),
    ):
        if not fit(board, table, claim, allowed, Policy(), lane_of.get(claim.queue.station)):
            table.lift(claim.queue)
            pending.append(claim)
    return pending


def _live_pairs(
    board: PartialSchedule, cell: int, live: Mapping[str, ScheduledCell], flows: Collection[int]
) -> dict[Queue, list[int]]:
    traffic, plant, grid = board.traffic, board.traffic.plant, board.grid
    by_flow = {plant.flows[f].name: traffic.queues[f] for f in traffic.flows_in[cell] if f in flows}
    upkeep = {plant.stations[s].name: Queue(s, "uplink") for s in traffic.stations_in[cell]}
    carrying = set(by_flow.values())
    found: dict[Queue, list[int]] = {}
    before = live.get(plant.cells[cell].name)
    for grant in before.grants if before else ():
        queue = by_flow.get(grant.flow or "")
        if grant.flow is None and grant.station is None:
            queue = OWN
        elif queue is None and grant.direction == "uplink":
            # A station whose uplink flows have all gone keeps one grant for its upkeep.
            queue = upkeep.get(grant.station or "")
            queue = None if grant.flow is not None and queue in carrying else queue
        if (
            queue is not None
            and grant.channel in grid.lane_of_channel
            and 0 <= grant.slot < grid.slots
        ):
            lane = grid.lane_of_channel[grant.channel]
            found.setdefault(queue, []).append(lane * grid.slots + grant.slot)
    return found
