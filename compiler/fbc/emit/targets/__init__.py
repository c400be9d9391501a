"""The built-in outputs, one folder each."""
