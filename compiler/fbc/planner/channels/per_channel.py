"""Improves the cells' packings by solving one channel, or a few cells, at a time exactly."""

from collections.abc import Sequence

from fbc.planner.admission.cell_profiles import CellProfiles
from fbc.planner.admission.constraints import CapacityConstraint
from fbc.planner.admission.load_choice import choose_loads
from fbc.planner.channels.channel_program import program_size, solve_channels
from fbc.planner.channels.packing import Packing, lane_menu, replaced
from fbc.planner.colouring.constructions import find_territories
from fbc.planner.instance.instance import Instance
from fbc.planner.topology.graph import distances

_LANE_ROUNDS = 3
_TABU_STEPS = 3000, 30
_WINDOW_CELLS = 4
_WINDOW_VARIABLES = 400
_WINDOW_NODES = 20
_WINDOWS = 12


def earnings(packings: Sequence[Packing]) -> int:
    return sum(packing.reward for packing in packings)


def best_in_windows(
    problem: Instance,
    menus: Sequence[CellProfiles],
    packings: Sequence[Packing],
    wished: Sequence[int],
    goal: int,
) -> list[Packing]:
    """Packs anew around the cells that fall furthest short of their `wished` reward."""
    packings = list(packings)
    tried: set[tuple[int, ...]] = set()
    for _ in range(problem.steps(_WINDOWS)):
        windows = {
            tuple(sorted(distances(problem.graph, [cell], _WINDOW_CELLS))) for cell in problem.cells
        }
        losses = {
            w: sum(wished[c] - packings[c].reward for c in w) for w in sorted(windows - tried)
        }
        if not losses or earnings(packings) >= goal:
            break
        window = max(losses, key=losses.__getitem__)
        tried.add(window)
        if program_size(its_menus := [menus[cell] for cell in window]) > _WINDOW_VARIABLES:
            continue
        _, found = solve_channels(its_menus, _rows_within(problem, packings, window), _WINDOW_NODES)
        if found and earnings(found) > earnings([packings[cell] for cell in window]):
            for cell, packing in zip(window, found, strict=True):
                packings[cell] = packing
    return packings


def _rows_within(
    problem: Instance, packings: Sequence[Packing], window: Sequence[int]
) -> list[list[CapacityConstraint]]:
    frame = problem.plant.superframe
    cliques = dict.fromkeys(clique for cell in window for clique in problem.cliques_of[cell])
    return [
        [
            CapacityConstraint(
                tuple(window.index(cell) for cell in clique if cell in window),
                frame.usable_slots
                - sum(packings[c].shares[lane] for c in clique if c not in window),
            )
            for clique in cliques
        ]
        for lane in range(len(frame.channels))
    ]


def best_on_each_lane(
    problem: Instance, menus: Sequence[CellProfiles], packings: Sequence[Packing]
) -> list[Packing]:
    """With the stations' lanes settled, each lane is an admission problem of its own."""
    packings = list(packings)
    for _ in range(_LANE_ROUNDS):
        before = earnings(packings)
        for lane in range(len(problem.plant.superframe.channels)):
            packings = _best_on_lane(problem, menus, packings, lane)
        if earnings(packings) == before:
            break
    return packings


def _best_on_lane(
    problem: Instance, menus: Sequence[CellProfiles], packings: list[Packing], lane: int
) -> list[Packing]:
    plant, traffic = problem.plant, problem.traffic
    slots, channel = plant.superframe.usable_slots, plant.superframe.channels[lane]

    def candidates(cell: int) -> list[int]:
        packing = packings[cell]
        may_open = sum(share > 0 for share in packing.shares) < traffic.radios(cell)
        return [
            station
            for station in menus[cell].stations
            if packing.tuning.get(station, lane) == lane
            and plant.stations[station].channel in (None, channel)
            and (packing.shares[lane] or may_open)
        ]

    stations = [candidates(cell) for cell in problem.cells]
    options = [lane_menu(menus[c], packings[c], lane, stations[c], slots) for c in problem.cells]
    rows = problem.lane_rows[lane]
    choice = choose_loads(options, rows, problem.topology, slots, plant.options.effort / 4)
    chosen = []
    for cell, (packing, point) in enumerate(zip(packings, choice.points, strict=True)):
        flows = replaced(menus[cell], packing.flows, stations[cell], options[cell].flows(point))
        claims = traffic.claims(cell, [*traffic.required_in[cell], *flows])
        sending = {claim.queue.station for claim in claims}
        tuning = {**packing.tuning, **dict.fromkeys(stations[cell], lane)}
        tuning = {station: tuned for station, tuned in tuning.items() if station in sending}
        shares = [*packing.shares[:lane], options[cell].loads[point], *packing.shares[lane + 1 :]]
        chosen.append(Packing(flows, traffic.reward(flows), tuning, shares))
    return max(packings, chosen, key=earnings)


def territories_for(problem: Instance, packings: Sequence[Packing]) -> list[int]:
    """Lays out the packings' shares, one lane at a time."""
    slots = problem.plant.superframe.usable_slots
    held = [0] * len(packings)
    for lane in range(len(problem.plant.superframe.channels)):
        shares = [packing.shares[lane] for packing in packings]
        found = find_territories(problem.topology, shares, slots, problem.steps(*_TABU_STEPS))
        held = [mask | more << lane * slots for mask, more in zip(held, found, strict=True)]
    return held
