"""Writes an output folder so that no failure leaves it half new, and compares one."""

from fbc.outdir.comparison import FolderComparison, compare_folder
from fbc.outdir.depfile import depfile_text
from fbc.outdir.files import write_file
from fbc.outdir.writer import write_folder

__all__ = ["FolderComparison", "compare_folder", "depfile_text", "write_file", "write_folder"]
