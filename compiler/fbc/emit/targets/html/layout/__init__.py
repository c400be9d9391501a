"""Draws the interference graph of cells that have no positions."""
