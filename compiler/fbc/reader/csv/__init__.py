"""Parses a spreadsheet's CSV to the tree that the same entries would have in YAML."""
