"""Loads and runs Jinja templates: fbc's own, and the user's in a sandbox."""
