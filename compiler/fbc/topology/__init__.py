"""The interference graph: its shape, its cliques, and the orders in which to visit it."""
