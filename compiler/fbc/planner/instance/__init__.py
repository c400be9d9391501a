"""The problem that the search solves: demands on a conflict graph, lowered from a plant."""
