"""Codes for schedule files, templates and the output folder."""
