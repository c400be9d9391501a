"""Which pairs each cell gets, before any flow does: multicolouring of the conflict graph."""
