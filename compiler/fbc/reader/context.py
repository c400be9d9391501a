"""Holds what all the files of one spec share while it is read."""

from fbc.reader.schema.rules import load_rules
from fbc.reader.schema.validator import Validator
from fbc.reader.source.files import FileLoader
from fbc.reader.source.findings import Findings
from fbc.reader.yaml.expansion import ExpansionBudget


class ReadContext:
    """The diagnostics, size budgets and validator of one reading of a spec."""

    def __init__(self) -> None:
        self.findings = Findings()
        self.files = FileLoader(self.findings)
        self.expansion = ExpansionBudget()
        self.validator = Validator(load_rules(), self.findings)
