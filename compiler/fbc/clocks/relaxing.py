"""Eases a plant until what is proved of it holds for every choice of tree and beacon slots."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from fbc.clocks.tree import hearing_graph
from fbc.model.plant import Flow, Plant

_MOST_CLIQUES = 10_000


def relaxations(plant: Plant) -> Iterator[Plant]:
    """Yields plants without beacons that can carry whatever this one can, wherever it has them."""
    frame = plant.superframe
    free = sorted(set(range(frame.slots)).difference(frame.reserved))

    def reserving(count: int, flows: tuple[Flow, ...]) -> Plant:
        eased = replace(frame, reserved=tuple(sorted((*frame.reserved, *free[:count]))))
        rules = replace(plant.rules, clock_hops=None)
        options = replace(plant.options, admission="auto")
        return replace(plant, superframe=eased, flows=flows, rules=rules, options=options)

    # Without deadlines and releases one slot is as good as another, and only their number counts.
    yield reserving(fewest_beacons(plant), tuple(map(_unhurried, plant.flows)))
    if _is_hurried(plant):
        yield reserving(int(_can_turn(plant)), plant.flows)


def is_no_worse(settled: Plant, plant: Plant) -> bool:
    """Whether no other beacons would let the plant carry more than those that it was given."""
    count = len(settled.superframe.reserved) - len(plant.superframe.reserved)
    if _is_hurried(plant):
        return count == 1 and _can_turn(plant)
    return count == fewest_beacons(plant)


def fewest_beacons(plant: Plant) -> int:
    """No tree's beacons fit in fewer slots.

    Cells that all hear each other need a slot each. Unless one of them is a coordinator, the time
    comes to them from outside, in one slot more. So if such groups of one size hear each other,
    directly or not, and no cell that could coordinate is in them all, that slot is needed.
    """
    import networkx as nx  # Slow to import, and most platforms have no beacons.

    hearing, fewest = hearing_graph(plant.cells), 0
    for piece in nx.connected_components(hearing):
        cliques = list(islice(nx.find_cliques(hearing.subgraph(piece).copy()), _MOST_CLIQUES))
        size = max(map(len, cliques))
        in_all = piece.intersection(*(clique for clique in cliques if len(clique) == size))
        fewest = max(fewest, size + all(plant.cells[cell].clock_from for cell in in_all))
    return fewest


def _is_hurried(plant: Plant) -> bool:
    return any(flow.timed or flow.deadline is not None for flow in plant.flows)


def _can_turn(plant: Plant) -> bool:
    """Whether any schedule can be shifted round the superframe, until a beacon is in slot 0."""
    pinned = any(isinstance(flow.release_asked, int) for flow in plant.flows)
    return not pinned and not plant.superframe.reserved


def _unhurried(flow: Flow) -> Flow:
    untimed = replace(flow, release_asked=None, after=(), processing=0, jitter_limit=None)
    return replace(untimed, deadline=None, watchdog=None)
