"""What all the files of one spec share while it is read."""

from fbc.spec.files import Files
from fbc.spec.findings import Findings
from fbc.spec.schema import load_rules
from fbc.spec.shape import Shape
from fbc.spec.yaml_size import Expansion


class Reading:
    def __init__(self) -> None:
        self.findings = Findings()
        self.files = Files(self.findings)
        self.expansion = Expansion()
        self.shape = Shape(load_rules(), self.findings)
