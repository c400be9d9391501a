"""Parses numbers and quantities with units, exactly."""
