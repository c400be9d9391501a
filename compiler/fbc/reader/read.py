"""From the spec's path to a `Plant`: the steps, in order."""

import re
from collections.abc import Mapping
from pathlib import Path
from types import MappingProxyType

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.plant import MOST_TABLE_ENTRIES, Options, Plant, Superframe
from fbc.model.source import Origin, Position, Source
from fbc.platforms import PLATFORMS
from fbc.reader.context import Reading
from fbc.reader.elaborate.entries import EntryBuilder
from fbc.reader.elaborate.lengths import read_lengths
from fbc.reader.elaborate.options import read_options
from fbc.reader.elaborate.plausibility import doubts
from fbc.reader.elaborate.radio import fit_fragment, read_radio
from fbc.reader.elaborate.superframe import read_superframe
from fbc.reader.includes import Entries, read_entries
from fbc.reader.schema.hint_context import scales_of
from fbc.reader.schema.records import Record
from fbc.reader.source import limits
from fbc.reader.source.files import shown
from fbc.reader.source.findings import Findings, clipped
from fbc.reader.source.tree import BROKEN, Fields
from fbc.reader.yaml.parser import parse_yaml

_VERSION = re.compile(r"[0-9]+(\.[0-9]+)?")
_LISTS = ("cells", "stations", "flows")
_SECTIONS = ("superframe", "radio", "interference", "options")


def read_plant(
    path: Path, overrides: Mapping[str, object] = MappingProxyType({})
) -> tuple[Plant, list[Diagnostic]]:
    """The plant, and its warnings and notes. Raises `InputError` with every mistake that it finds.

    `overrides` holds options from the command line, and `require_c1`.
    """
    reading = Reading()
    findings = reading.findings
    plant, options = None, Options()
    try:
        root = _read_root(path, reading)
        reading.shape.scales = scales_of(root)
        spec = reading.shape.record(root, reading.shape.root, "the spec")
        options = read_options(spec, path, overrides, reading)
        plant = _build(spec, path, options, _origin(spec, overrides), reading)
    except InputError as error:
        findings.extend(error.diagnostics)
    diagnostics = findings.in_order([shown(file) for file in reading.files.opened])
    if plant is None or findings.has_errors:
        raise InputError(
            found
            for found in diagnostics
            if found.severity == "error" or found.code not in options.ignore
        )
    return plant, diagnostics


def _read_root(path: Path, reading: Reading) -> Fields:
    source = reading.files.read(path)
    if path.suffix.lower() in (".csv", ".tsv"):
        raise _not_a_spec(source, f"name it in a YAML spec: `flows: [include: {path.name}]`")
    root = parse_yaml(source, reading.expansion, reading.findings)
    if root is None:
        hint = "a spec needs `superframe`, `channels` and `cells`; `fbc init` writes one"
        raise InputError(
            [Diagnostic(codes.EMPTY_SPEC, "the spec is empty", Position(source), hint)]
        )
    if root is BROKEN:
        raise InputError([])
    rules = reading.shape.root.properties
    if isinstance(root, Fields):
        _check_format(root, rules["format"].keywords["maximum"])
    if not isinstance(root, Fields) or not rules.keys() & map(str.lower, root.values):
        raise _not_a_spec(source, "check that it is the right file; `fbc init` writes a spec")
    return root


def _not_a_spec(source: Source, hint: str) -> InputError:
    message = "this is not a spec, which has the keys `superframe`, `channels` and `cells`"
    return InputError([Diagnostic(codes.INVALID_VALUE, message, Position(source), hint)])


def _check_format(root: Fields, newest: int) -> None:
    """Comes first, since a newer format's keys would only give misleading errors."""
    stated = root.values.get("format")
    if isinstance(stated, str) and _VERSION.fullmatch(stated) and float(stated) > newest:
        message = f"format {clipped(stated)} needs a newer fbc; this one reads up to {newest}"
        position = root.value_position("format")
        raise InputError([Diagnostic(codes.NEWER_FORMAT, message, position, "upgrade fbc")])


def _origin(spec: Record, overrides: Mapping[str, object]) -> Origin:
    positions = dict(spec.origin().values)
    for name in _SECTIONS:
        inner = spec.section(name).origin().values
        positions |= {f"{name}.{key}": position for key, position in inner.items()}
    for key in overrides:
        positions.pop(f"options.{key}", None)
    return Origin(spec.node.position(), positions)


def _build(spec: Record, path: Path, options: Options, origin: Origin, reading: Reading) -> Plant:
    findings = reading.findings
    lists = {section: read_entries(spec, section, path, reading) for section in _LISTS}
    reading.shape.report_missing_keys()
    platform_name = spec.values.get("platform", "generic")
    platform = PLATFORMS[platform_name]
    superframe = read_superframe(spec, platform, origin, findings)
    radio = read_radio(spec, superframe.channels, platform, findings)
    if radio:
        superframe = fit_fragment(spec, superframe, radio, findings)
    _check_cell_count(lists["cells"], superframe, origin, findings)
    lengths = read_lengths(lists["cells"].records, spec.section("interference"), findings)
    cells, stations, flows = EntryBuilder(spec, lists, superframe, findings).build(lengths)
    plant = Plant(
        superframe,
        cells,
        stations,
        flows,
        name=spec.values.get("name"),
        platform=platform_name,
        rules=platform.rules,
        synchronised=spec.section("interference").values.get("synchronised", True),
        options=options,
        radio=radio,
        length_unit=lengths.unit,
        origin=origin,
        files=tuple(dict.fromkeys(reading.files.opened)),
    )
    if superframe.channels:
        findings.extend(platform.check_radio(plant))
    # A platform would report a key as missing that was only misplaced.
    if (
        superframe.channels
        and findings.excused <= {"slot_time"}
        and "interference" not in spec.broken
    ):
        findings.extend(platform.check_entries(plant))
    if not findings.has_errors:
        findings.extend(doubts(plant))
        findings.extend(platform.warnings(plant))
    return plant


def _check_cell_count(
    cells: Entries, superframe: Superframe, origin: Origin, findings: Findings
) -> None:
    count, slots, channels = len(cells.records), superframe.slots, len(superframe.channels)
    if count == 0 and cells.is_whole:
        message, hint = "the plant has no cells", "the included files list none; add one"
        findings.add(Diagnostic(codes.INVALID_VALUE, message, origin.of("cells"), hint))
    if count * slots * channels > MOST_TABLE_ENTRIES:
        message = (
            f"cells x slots x channels is {count:,} x {slots:,} x {channels:,}, "
            f"over the limit of {MOST_TABLE_ENTRIES:,}"
        )
        hint = "use a shorter superframe or fewer channels, or split the plant"
        findings.add(limits.exceeded(message, origin.of("superframe.slots"), hint))
