"""Codes for the commands themselves."""
