"""Jinja templates, one folder per target."""
