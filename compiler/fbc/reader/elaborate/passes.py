"""Builds the plant by a list of passes, each of which adds to it or checks it.

A pass reports a mistake and goes on with a stand-in value, so that one run finds them all.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import MOST_TABLE_ENTRIES, Options, Plant, Superframe
from fbc.model.source import Origin
from fbc.platforms import Platform
from fbc.platforms.limits import radio_faults
from fbc.reader.context import ReadContext
from fbc.reader.elaborate.conversion import UnitConverter
from fbc.reader.elaborate.counts import expand_counts
from fbc.reader.elaborate.entries import EntryBuilder
from fbc.reader.elaborate.lengths import read_lengths
from fbc.reader.elaborate.options import platform_of
from fbc.reader.elaborate.plausibility import check_plausibility
from fbc.reader.elaborate.radio import fit_fragment, read_radio
from fbc.reader.elaborate.rates import apply_rates
from fbc.reader.elaborate.routes import check_routes
from fbc.reader.elaborate.superframe import read_superframe
from fbc.reader.includes import EntryList
from fbc.reader.schema.records import Record
from fbc.reader.source import limits
from fbc.reader.source.findings import Findings

_SECTIONS = ("superframe", "radio", "interference", "options")


@dataclass(frozen=True, slots=True)
class _Input:
    """What the passes read, and where they report."""

    spec: Record
    lists: dict[str, EntryList]
    """Spelt out in place by `_expand_counts`."""
    platform: Platform
    findings: Findings


def elaborate(
    spec: Record,
    lists: Mapping[str, EntryList],
    options: Options,
    overridden: Collection[str],
    context: ReadContext,
) -> Plant:
    """Turns validated records into a plant. `overridden` names the options that flags replace."""
    passes: list[Callable[[Plant, _Input], Plant]] = [
        _add_superframe,
        _add_radio,
        _check_table_size,
        _expand_counts,
        _add_entries,
        _apply_rates,
        _check_grants,
        _check_routes,
        _check_platform,
        _check_plausibility,
    ]
    given = _Input(spec, dict(lists), platform_of(spec), context.findings)
    plant = Plant(
        Superframe(slots=1, channels=()),
        cells=(),
        name=spec.values.get("name"),
        platform=given.platform.name,
        rules=given.platform.rules,
        synchronised=spec.section("interference").values.get("synchronised", True),
        options=options,
        origin=_origin(spec, overridden),
        files=tuple(dict.fromkeys(context.files.opened)),
    )
    for each_pass in passes:
        plant = each_pass(plant, given)
    return plant


def _add_superframe(plant: Plant, given: _Input) -> Plant:
    """Reads the slots and channels, and adds the platform's reserved slots."""
    superframe = read_superframe(given.spec, given.platform, plant.origin, given.findings)
    return replace(plant, superframe=superframe)


def _add_radio(plant: Plant, given: _Input) -> Plant:
    """Reads `radio`, and derives or checks the fragment size from its airtime."""
    radio = read_radio(given.spec, plant.superframe.channels, given.platform, given.findings)
    if radio is None:
        return plant
    superframe = fit_fragment(given.spec, plant.superframe, radio, given.findings)
    return replace(plant, radio=radio, superframe=superframe)


def _check_table_size(plant: Plant, given: _Input) -> Plant:
    """Refuses a plant with no cells, or with more table entries than the limit."""
    cells, superframe, origin = given.lists["cells"], plant.superframe, plant.origin
    count, slots, channels = len(cells.records), superframe.slots, len(superframe.channels)
    if count == 0 and cells.is_whole:
        message, hint = "the plant has no cells", "the included files list none; add one"
        given.findings.add(Diagnostic(codes.INVALID_VALUE, message, origin.of("cells"), hint))
    if count * slots * channels > MOST_TABLE_ENTRIES:
        message = (
            f"cells x slots x channels is {count:,} x {slots:,} x {channels:,}, "
            f"over the limit of {MOST_TABLE_ENTRIES:,}"
        )
        hint = "use a shorter superframe or fewer channels, or split the plant"
        given.findings.add(limits.exceeded(message, origin.of("superframe.slots"), hint))
    return plant


def _expand_counts(plant: Plant, given: _Input) -> Plant:
    """Replaces each station that has a `count`, and each of its flows, by their copies."""
    stations, flows = expand_counts(given.lists["stations"], given.lists["flows"], given.findings)
    given.lists.update(stations=stations, flows=flows)
    return plant


def _add_entries(plant: Plant, given: _Input) -> Plant:
    """Builds the cells, stations and flows, with names resolved and units converted."""
    spec, findings = given.spec, given.findings
    lengths = read_lengths(given.lists["cells"].records, spec.section("interference"), findings)
    builder = EntryBuilder(spec, given.lists, plant.superframe, findings)
    cells, stations, flows = builder.build(lengths)
    return replace(plant, cells=cells, stations=stations, flows=flows, length_unit=lengths.unit)


def _apply_rates(plant: Plant, given: _Input) -> Plant:
    """Gives each flow that has a `rate` the period or the size that it lacks."""
    converter = UnitConverter(given.spec, plant.superframe, given.findings)
    flows = apply_rates(plant, given.lists["flows"].records, converter, given.findings)
    return replace(plant, flows=flows)


def _check_grants(plant: Plant, given: _Input) -> Plant:
    """Refuses flows that need more grants than the limit."""
    most = limits.GRANTS_PER_FLOW
    message = f"this flow needs more than the limit of {most:,} grants per superframe"
    for flow in plant.flows:
        period = flow.period
        if flow.size * plant.superframe.slots * period.denominator // period.numerator > most:
            key = "rate" if "rate" in flow.origin.values else "size"
            hint = f"check the units of `period` and `{key}`"
            given.findings.add(limits.exceeded(message, flow.origin.of(key), hint))
    return plant


def _check_routes(plant: Plant, given: _Input) -> Plant:
    """Refuses stations that move on a platform or a clock that cannot follow them."""
    given.findings.extend(check_routes(plant, given.platform))
    return plant


def _check_platform(plant: Plant, given: _Input) -> Plant:
    """Has the platform refuse what it cannot run."""
    if plant.superframe.channels:
        given.findings.extend(radio_faults(given.platform, plant))
        # A platform would report a key as missing that was only misplaced.
        if given.findings.excused <= {"slot_time"} and "interference" not in given.spec.broken:
            given.findings.extend(given.platform.check_entries(plant))
            given.findings.extend(given.platform.check_rules(plant))
    return plant


def _check_plausibility(plant: Plant, given: _Input) -> Plant:
    """Warns of what is legal and probably wrong, unless stand-ins could be the cause."""
    if not given.findings.has_errors:
        given.findings.extend(check_plausibility(plant))
        given.findings.extend(given.platform.warnings(plant))
    return plant


def _origin(spec: Record, overridden: Collection[str]) -> Origin:
    """Collects the positions of the spec's settings by dotted path, less those overridden."""
    positions = dict(spec.origin().values)
    for name in _SECTIONS:
        inner = spec.section(name).origin().values
        positions |= {f"{name}.{key}": position for key, position in inner.items()}
    for key in overridden:
        positions.pop(f"options.{key}", None)
    return Origin(spec.node.position(), positions)
