"""Codes for reading a spec."""
