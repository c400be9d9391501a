"""Reads a spec and the files that it includes, and gives a `Plant`. Start at read.py."""

from fbc.reader.read import read_plant
from fbc.reader.schema.rules import schema_text

__all__ = ["read_plant", "schema_text"]
