"""Arguments, printing and exit codes. It knows only the public API."""

from fbc.cli.entry import main

__all__ = ["main"]
