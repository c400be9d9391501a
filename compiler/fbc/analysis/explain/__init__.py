"""Explains what a schedule gives one flow, station or cell."""
