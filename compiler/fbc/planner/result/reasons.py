"""Says why an optional flow was left out."""

from collections.abc import Sequence

from fbc.model.schedule import Crowding
from fbc.model.wording import counted, listed, slots_text
from fbc.planner.instance.demands import Demand, Traffic
from fbc.planner.service.delay import worst_delay
from fbc.planner.slots.partial_schedule import PartialSchedule
from fbc.planner.slots.picking import Policy
from fbc.planner.slots.radios import tuning
from fbc.planner.slots.refill import claim_with, with_flow


def least_delay(traffic: Traffic, claim: Demand) -> int:
    """The claim's delay if it had every pair that its radio could use."""
    assert claim.bucket is not None
    width = traffic.radios(claim.cell) if claim.queue.station is None else 1
    return worst_delay(claim.bucket, traffic.offered(width), traffic.plant.superframe.slots)


def reason(board: PartialSchedule, flow: int, crowding: Sequence[Crowding]) -> str:
    traffic, plant = board.traffic, board.traffic.plant
    frame, cell, queue = plant.superframe, plant.flows[flow].cell, traffic.queues[flow]
    table = board.tables[cell]
    claim = claim_with(board, flow)
    if claim.hopeless and claim.deadline is not None:
        whose = "its" if claim.deadline == plant.flows[flow].deadline else "its queue's"
        return (
            f"{whose} deadline of {slots_text(claim.deadline, frame)} cannot be met: even with "
            f"all of {plant.cells[cell].name}'s slots, the delay would be "
            f"{slots_text(least_delay(traffic, claim), frame)}"
        )
    more = claim.count - len(table.pairs.get(queue, ()))
    needs = f"it needs {counted(max(1, more), 'grant')}"
    if claim.count > frame.capacity:
        in_all = counted(frame.capacity, "pair")
        return f"{needs}, but {plant.cells[cell].name} has only {in_all} in all"
    if queue.station is not None:
        idle = frame.usable_slots - table.held_by_station.get(queue.station, 0).bit_count()
        if more > idle:
            station = f"{plant.stations[queue.station].name} in {plant.cells[cell].name}"
            return f"{needs}, but the one radio of {station} has {counted(idle, 'slot')} left"
    _, group, held = crowding[cell]
    if held + more > frame.capacity:
        are = "is" if len(group) == 1 else "are"
        left = f"{frame.capacity - held:,} of {counted(frame.capacity, 'pair')} left"
        return f"{needs}, but {listed(group)} {are} too full, with {left}"
    return f"{needs}, but {_what_is_left(board, flow, claim, more)}"


def _what_is_left(board: PartialSchedule, flow: int, claim: Demand, more: int) -> str:
    plant, cell = board.traffic.plant, claim.cell
    table, station = board.tables[cell], claim.queue.station
    if with_flow(board, flow, Policy()):
        rule = (
            "--require-c1" if plant.options.require_c1 else f"admission: {plant.options.admission}"
        )
        return f"`{rule}` keeps it out of {plant.cells[cell].name}"
    around = [cell, *(other for other in board.graph[cell] if board.tables[other].held)]
    free = board.allowed(cell) & ~table.held
    leave = f"{listed([plant.cells[c].name for c in around])} leave{'s' * (len(around) == 1)}"
    if free.bit_count() < more:
        return f"{leave} only {counted(free.bit_count(), 'pair')} free"
    if station is not None and (lane := tuning(board, table).get(station)) is not None:
        room = board.grid.rooms(free)[lane]
        if room < more:
            channel = plant.superframe.channels[lane]
            return f"{leave} only {counted(room, 'slot')} free on its station's channel, {channel}"
    if claim.deadline is not None:
        deadline = slots_text(claim.deadline, plant.superframe)
        return f"{leave} no slots within its radio's reach that meet a deadline of {deadline}"
    return f"{leave} too few pairs free on the channels and slots that its radio can use"
