"""Validates a tree against the spec's JSON Schema, and converts its scalars."""
