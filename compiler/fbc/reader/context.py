"""What all the files of one spec share while it is read."""

from fbc.reader.schema.rules import load_rules
from fbc.reader.schema.validator import Shape
from fbc.reader.source.files import Files
from fbc.reader.source.findings import Findings
from fbc.reader.yaml.expansion import Expansion


class Reading:
    def __init__(self) -> None:
        self.findings = Findings()
        self.files = Files(self.findings)
        self.expansion = Expansion()
        self.shape = Shape(load_rules(), self.findings)
