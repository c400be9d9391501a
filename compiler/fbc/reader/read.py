"""Runs the reader's phases in order: parse, validate, gather the includes, elaborate."""

from collections.abc import Mapping
from pathlib import Path
from types import MappingProxyType

from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.plant import Options, Plant
from fbc.reader.context import ReadContext
from fbc.reader.elaborate.options import read_options
from fbc.reader.elaborate.passes import elaborate
from fbc.reader.includes import read_lists
from fbc.reader.root import parse_root
from fbc.reader.source.files import shown


def read_plant(
    path: Path, overrides: Mapping[str, object] = MappingProxyType({})
) -> tuple[Plant, list[Diagnostic]]:
    """Reads a spec, and returns its plant with the warnings and notes.

    Raises `InputError` with every mistake that it finds. `overrides` holds options from the
    command line, and `require_c1`.
    """
    context = ReadContext()
    findings = context.findings
    plant, options = None, Options()
    try:
        root = parse_root(path, context)
        spec = context.validator.spec(root)
        options = read_options(spec, path, overrides, context)
        lists = read_lists(spec, path, context)
        plant = elaborate(spec, lists, options, overrides.keys(), context)
    except InputError as error:
        findings.extend(error.diagnostics)
    diagnostics = findings.in_order([shown(file) for file in context.files.opened])
    if plant is None or findings.has_errors:
        raise InputError(
            found
            for found in diagnostics
            if found.severity == "error" or found.code not in options.ignore
        )
    return plant, diagnostics
