"""Prints diagnostics, with one module for each `--format`."""
