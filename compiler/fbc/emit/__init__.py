"""From a Schedule to files, and back."""

from fbc.emit.artefacts import render
from fbc.emit.c_limits import header_notes
from fbc.emit.cell_view import cell_views
from fbc.emit.depfile import depfile_text
from fbc.emit.documents import cell_document, plant_document, reward_number
from fbc.emit.editions import EDITIONS, Edition
from fbc.emit.files import write_file
from fbc.emit.paths import SCHEDULE
from fbc.emit.report import render_failure_report, render_report
from fbc.emit.schedule_reader import read_schedule
from fbc.emit.survey import FolderComparison, compare_folder
from fbc.emit.user_templates import template_files
from fbc.emit.writer import write_folder

__all__ = [
    "EDITIONS",
    "SCHEDULE",
    "Edition",
    "FolderComparison",
    "cell_document",
    "cell_views",
    "compare_folder",
    "depfile_text",
    "header_notes",
    "plant_document",
    "read_schedule",
    "render",
    "render_failure_report",
    "render_report",
    "reward_number",
    "template_files",
    "write_file",
    "write_folder",
]
