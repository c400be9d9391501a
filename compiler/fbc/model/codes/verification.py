"""Codes for a schedule that breaks a rule."""
