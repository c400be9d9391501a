"""From the user's files to a `Plant`."""

from fbc.reader.read import read_plant
from fbc.reader.schema.rules import schema_text
from fbc.reader.starter import starter_spec

__all__ = ["read_plant", "schema_text", "starter_spec"]
