"""Renders a `Schedule` to the bytes of each output file."""

from fbc.emit.editions import EDITIONS, Edition
from fbc.emit.rendering import render
from fbc.emit.targets.c.limits import header_notes
from fbc.emit.targets.html.report import render_failure_report, render_report
from fbc.emit.templating.user_templates import template_files

__all__ = [
    "EDITIONS",
    "Edition",
    "header_notes",
    "render",
    "render_failure_report",
    "render_report",
    "template_files",
]
