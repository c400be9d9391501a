"""From a Schedule to files, and back."""

from fbc.emit.artefacts import render
from fbc.emit.depfile import depfile_text
from fbc.emit.documents import plant_document, reward_number
from fbc.emit.files import write_file
from fbc.emit.paths import SCHEDULE
from fbc.emit.report import render_failure_report, render_report
from fbc.emit.schedule_reader import read_schedule
from fbc.emit.survey import FolderComparison, compare_folder
from fbc.emit.user_templates import template_files
from fbc.emit.writer import write_folder

__all__ = [
    "SCHEDULE",
    "FolderComparison",
    "compare_folder",
    "depfile_text",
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
