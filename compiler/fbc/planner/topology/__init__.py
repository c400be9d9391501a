"""The conflict graph: its layout, its cliques, and the orders in which to visit it."""
