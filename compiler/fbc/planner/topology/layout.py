"""What kind of layout a graph is, and what follows from that."""

from collections.abc import Sequence
from dataclasses import dataclass

from fbc.model.schedule import Layout
from fbc.planner.topology.cliques import Group, chordal_cliques, greedy_cliques, maximal_cliques
from fbc.planner.topology.graph import Graph, two_sides
from fbc.planner.topology.orders import cardinality_order, chain_order, ring_order, rows_are_cliques


@dataclass(frozen=True)
class Topology:
    """A graph with its layout, a good order for G-schedule, and its cliques."""

    graph: Graph
    layout: Layout
    order: Sequence[int]
    """Along a chain, round a ring, or else by maximum cardinality search."""
    cliques: Sequence[Group]
    """All the maximal ones, or a heavy one around each cell where there are too many."""

    @property
    def chordal(self) -> bool:
        """Whether loads that fit every clique can be placed greedily, in `order`."""
        return self.layout in ("chain", "chordal")

    @property
    def may_have_odd_rings(self) -> bool:
        """Whether a ring can be overloaded while no clique is."""
        return self.layout in ("ring", "general")


def topology_of(graph: Graph, loads: Sequence[int]) -> Topology:
    """Classifies the graph. The `loads` guide the choice of cliques where not all can be listed."""
    if (order := chain_order(graph)) is not None:
        return Topology(graph, "chain", order, chordal_cliques(graph, order))
    order = cardinality_order(graph)
    if rows_are_cliques(graph, order):
        return Topology(graph, "chordal", order, chordal_cliques(graph, order))
    edges: list[Group] = [(a, b) for a, others in enumerate(graph) for b in others if a < b]
    if (ring := ring_order(graph)) is not None:
        return Topology(graph, "ring", ring, edges)
    if two_sides(graph) is not None:
        alone = [(cell,) for cell, others in enumerate(graph) if not others]
        return Topology(graph, "bipartite", order, edges + alone)
    return Topology(graph, "general", order, maximal_cliques(graph) or greedy_cliques(graph, loads))
