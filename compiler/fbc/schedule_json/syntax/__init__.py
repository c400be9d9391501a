"""Parses and prints JSON, with positions for what is wrong. It knows nothing of schedules."""
