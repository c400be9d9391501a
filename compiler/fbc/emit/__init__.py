"""Renders a `Schedule` to the bytes of each output file."""

from fbc.emit.editions import EDITIONS, Edition
from fbc.emit.rendering import render, top_level_names
from fbc.emit.target import Target
from fbc.emit.targets import GENERAL_TARGETS
from fbc.emit.targets.html.report import render_failure_report, render_report
from fbc.emit.templating.contexts import Contexts, Place
from fbc.emit.templating.user_templates import template_files

__all__ = [
    "EDITIONS",
    "GENERAL_TARGETS",
    "Contexts",
    "Edition",
    "Place",
    "Target",
    "render",
    "render_failure_report",
    "render_report",
    "template_files",
    "top_level_names",
]
