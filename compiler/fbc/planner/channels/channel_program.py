"""An integer program over how many grants each cell has on each channel.

It knows fixed stations, pins, `radios`, upkeep and the lack of a common clock, but not which
slots the grants lie in. So what it cannot fit is impossible, and its bound holds.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from fbc.planner.admission.cell_profiles import CellProfiles
from fbc.planner.admission.constraints import CapacityConstraint
from fbc.planner.admission.load_programs import choose_one, point_taken
from fbc.planner.admission.profiles import RewardProfile
from fbc.planner.channels.packing import Packing
from fbc.planner.solvers.program import Outcome, Program


@dataclass
class _CellVariables:
    shares: list[int]
    floating: list[int]
    used: list[int]
    seats: dict[int, list[tuple[int, int, int]]]
    """For each fixed station, (variable, lane, point) of each way in which it can send."""
    flexible_point: list[int]


def program_size(menus: Sequence[CellProfiles]) -> int:
    """About as many as the program's variables."""
    lanes = len(menus[0].traffic.plant.superframe.channels)
    points = sum(len(menu.loads) for cell in menus for menu in cell.stations.values())
    return lanes * (points + 3 * len(menus)) + sum(len(cell.flexible.loads) for cell in menus)


def solve_channels(
    menus: Sequence[CellProfiles], rows_by_lane: Sequence[Sequence[CapacityConstraint]], nodes: int
) -> tuple[Outcome, list[Packing] | None]:
    """Rows count grants, or without a common clock, cells that use the lane."""
    plant = menus[0].traffic.plant
    program = Program()
    cells = [_add_cell(program, cell_menus) for cell_menus in menus]
    for lane, rows in enumerate(rows_by_lane):
        counts = [(cell.shares if plant.synchronised else cell.used)[lane] for cell in cells]
        for row in rows:
            program.require(((counts[cell], 1) for cell in row.cells), most=row.capacity)
    outcome = program.solve_integer(nodes)
    if (values := outcome.values) is None:
        return outcome, None
    return outcome, [_packing(m, cell, values) for m, cell in zip(menus, cells, strict=True)]


def _add_cell(program: Program, menus: CellProfiles) -> _CellVariables:
    traffic, plant = menus.traffic, menus.traffic.plant
    slots, lanes = plant.superframe.usable_slots, range(len(plant.superframe.channels))
    flexible_load, flexible_point = choose_one(program, menus.flexible)
    cell = _CellVariables(
        shares=[program.variable(most=slots) for _ in lanes],
        floating=[program.variable(most=slots) for _ in lanes],
        used=[program.variable() for _ in lanes],
        seats={s: _add_station(program, menus, s, menu) for s, menu in menus.stations.items()},
        flexible_point=flexible_point,
    )
    floating = [(variable, 1) for variable in cell.floating]
    program.require([*floating, (flexible_load, -1)], least=plant.cells[menus.cell].load)
    program.require(((used, 1) for used in cell.used), most=traffic.radios(menus.cell))
    for lane in lanes:
        share, used = cell.shares[lane], cell.used[lane]
        seated = [
            (variable, menus.stations[station].loads[point])
            for station, seats in cell.seats.items()
            for variable, seat_lane, point in seats
            if seat_lane == lane
        ]
        program.require([*seated, (cell.floating[lane], 1), (share, -1)], 0, 0)
        program.require([(share, 1), (used, -slots)], most=0)
        heads = [(variable, 1) for variable, _ in seated]
        if traffic.least_upkeep(menus.cell):
            program.require([(cell.floating[lane], 1), (used, -1)], least=0)
            program.require([*heads, (used, -1)], least=0)
        if plant.rules.stations_per_radio:
            program.require(heads, most=plant.rules.stations_per_radio)
    return cell


def _add_station(
    program: Program, menus: CellProfiles, station: int, menu: RewardProfile
) -> list[tuple[int, int, int]]:
    plant = menus.traffic.plant
    seats = [
        (program.variable(gain=menu.rewards[point]), lane, point)
        for lane, channel in enumerate(plant.superframe.channels)
        if plant.stations[station].channel in (None, channel)
        for point, load in enumerate(menu.loads)
        if load
    ]
    program.require(((variable, 1) for variable, _, _ in seats), menu.loads[0] > 0, 1)
    return seats


def _packing(menus: CellProfiles, cell: _CellVariables, values: Sequence[int]) -> Packing:
    flows = menus.flexible.flows(point_taken(cell.flexible_point, values))
    tuning = {}
    for station, seats in cell.seats.items():
        for variable, lane, point in seats:
            if values[variable]:
                tuning[station] = lane
                flows += menus.stations[station].flows(point)
    shares = [values[share] for share in cell.shares]
    return Packing(flows, menus.traffic.reward(flows), tuning, shares)
