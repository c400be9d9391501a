"""From the user's files to a `Plant`."""

from fbc.spec.reader import read_plant
from fbc.spec.schema import schema_text
from fbc.spec.starter import starter_spec

__all__ = ["read_plant", "schema_text", "starter_spec"]
