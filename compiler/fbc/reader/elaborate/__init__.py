"""Elaborates a validated spec to a `Plant`: resolves names and units, and checks the whole."""
