"""Which colours each cell gets, before any flow does: multicolouring of the conflict graph.

A colour is a pair, or without a common clock a channel. Colours are interchangeable here, and
numbered from 0. A cell's *share* is the bit mask of its colours.
"""
