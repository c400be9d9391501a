"""The four ways to show diagnostics: text for people, and JSON, GitHub and SARIF for programs."""

from fbc.cli.format_data import github_lines, json_document, sarif_document
from fbc.cli.format_escape import printable
from fbc.cli.format_text import print_text

__all__ = ["github_lines", "json_document", "print_text", "printable", "sarif_document"]
