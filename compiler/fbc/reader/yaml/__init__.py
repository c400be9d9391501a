"""Parses YAML text to a tree whose every value has a position."""
