"""Builds the plant by a list of passes, each of which adds to it or checks it.

A pass reports a mistake and goes on with a stand-in value, so that one run finds them all.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

from fbc.model.plant import Options, Plant, Superframe
from fbc.model.source import Origin
from fbc.platforms.flows import flow_faults
from fbc.platforms.limits import radio_faults
from fbc.reader.context import ReadContext
from fbc.reader.elaborate.counts import expand_counts
from fbc.reader.elaborate.entries import EntryBuilder
from fbc.reader.elaborate.hops import links_within_hops
from fbc.reader.elaborate.listed_cells import listed_pairs
from fbc.reader.elaborate.loops import LoopChecker
from fbc.reader.elaborate.losses import LossReader
from fbc.reader.elaborate.pass_input import PassInput
from fbc.reader.elaborate.periods import PeriodChecker
from fbc.reader.elaborate.plausibility import check_plausibility
from fbc.reader.elaborate.radio import fit_fragment, read_radio
from fbc.reader.elaborate.ranges import links_in_range, unplaced_cells, unused_radii
from fbc.reader.elaborate.rates import apply_rates
from fbc.reader.elaborate.routes import check_routes
from fbc.reader.elaborate.sizes import check_grants, check_route_sizes, check_table_size
from fbc.reader.elaborate.superframe import read_superframe
from fbc.reader.elaborate.survey import surveyed_links
from fbc.reader.elaborate.timing import TimingReader
from fbc.reader.includes import EntryList
from fbc.reader.schema.records import Record

_SECTIONS = ("superframe", "radio", "interference", "options")


def elaborate(
    spec: Record,
    lists: Mapping[str, EntryList],
    options: Options,
    overridden: Collection[str],
    context: ReadContext,
) -> Plant:
    """Turns validated records into a plant. `overridden` names the options that flags replace."""
    passes: list[Callable[[Plant, PassInput], Plant]] = [
        _add_superframe,
        _add_radio,
        _check_table_size,
        _check_route_sizes,
        _expand_counts,
        _add_entries,
        _apply_rates,
        _add_timing,
        _add_losses,
        _check_grants,
        _link_by_hops,
        _link_by_range,
        _link_as_listed,
        _check_names,
        _link_by_survey,
        _add_neighbours,
        _check_routes,
        _check_periods,
        _check_loops,
        _check_platform,
        _check_whole_plant,
        _check_plausibility,
    ]
    given = PassInput(spec, lists, context)
    plant = Plant(
        Superframe(slots=1, channels=()),
        cells=(),
        name=spec.values.get("name"),
        platform=given.platform.name,
        rules=given.platform.rules,
        synchronised=given.interference.values.get("synchronised", True),
        options=options,
        origin=_origin(spec, overridden),
    )
    for each_pass in passes:
        plant = each_pass(plant, given)
    return replace(plant, files=tuple(dict.fromkeys(context.files.opened)))


def _add_superframe(plant: Plant, given: PassInput) -> Plant:
    """Reads the slots and channels, and adds the platform's reserved slots."""
    superframe = read_superframe(given.spec, given.platform, plant.origin, given.findings)
    return replace(plant, superframe=superframe)


def _add_radio(plant: Plant, given: PassInput) -> Plant:
    """Reads `radio`, and derives or checks the fragment size from its airtime."""
    radio = read_radio(given.spec, plant.superframe.channels, given.platform, given.findings)
    if radio is None:
        return plant
    superframe = fit_fragment(given.spec, plant.superframe, radio, given.findings)
    return replace(plant, radio=radio, superframe=superframe)


def _check_table_size(plant: Plant, given: PassInput) -> Plant:
    """Refuses a plant with no cells, or with more table entries than the limit."""
    given.findings.extend(check_table_size(plant, given.lists["cells"]))
    return plant


def _check_route_sizes(plant: Plant, given: PassInput) -> Plant:
    """Refuses more routes, or more cells on them, than the limits."""
    check_route_sizes(given.lists)
    return plant


def _expand_counts(plant: Plant, given: PassInput) -> Plant:
    """Replaces each station that has a `count`, and each of its flows, by their copies."""
    stations, flows = expand_counts(given.lists["stations"], given.lists["flows"], given.findings)
    given.lists.update(stations=stations, flows=flows)
    return plant


def _add_entries(plant: Plant, given: PassInput) -> Plant:
    """Builds the cells, stations and flows, with names resolved and units converted."""
    lengths = given.lengths
    builder = EntryBuilder(given.spec, given.lists, given.names, plant.superframe, given.findings)
    cells, stations, flows = builder.build(lengths)
    plant = replace(plant, length_unit=lengths.unit, reach=lengths.reach, radii=(*lengths.radii,))
    return replace(plant, cells=cells, stations=stations, flows=flows)


def _apply_rates(plant: Plant, given: PassInput) -> Plant:
    """Gives each flow that has a `rate` the period or the size that it lacks."""
    flows = apply_rates(plant, given.flows, given.converter(plant), given.findings)
    return replace(plant, flows=flows)


def _add_timing(plant: Plant, given: PassInput) -> Plant:
    """Reads when each timed flow is released, and what it waits for."""
    reader = TimingReader(given.names.flows, given.converter(plant), given.findings)
    return replace(plant, flows=tuple(map(reader.timed, plant.flows, given.flows)))


def _add_losses(plant: Plant, given: PassInput) -> Plant:
    """Gives each flow its loss, the retries in force, and its watchdog's deadline."""
    reader = LossReader(given.spec, given.lists, given.converter(plant), given.findings)
    return replace(plant, flows=tuple(map(reader.protected, plant.flows, given.flows)))


def _check_grants(plant: Plant, given: PassInput) -> Plant:
    """Refuses flows that need more grants than the limit."""
    given.findings.extend(check_grants(plant))
    return plant


def _link_by_hops(plant: Plant, given: PassInput) -> Plant:
    """Links the cells within `hops` of each other, along the list or their `joins`."""
    links = links_within_hops(given.cells, given.interference, given.names.cells, given.findings)
    given.pairs.add(links, "`hops`", given.interference.position("hops"))
    return plant


def _link_by_range(plant: Plant, given: PassInput) -> Plant:
    """Links the cells within `range` of each other, plus the `radius` of both."""
    if given.findings.excused.isdisjoint(("range", "position")):
        given.findings.extend(unused_radii(given.cells, given.interference))
    links = links_in_range(given.lengths, given.interference)
    given.pairs.add(links, "`range`", given.interference.position("range"))
    return plant


def _link_as_listed(plant: Plant, given: PassInput) -> Plant:
    """Links the cells that `neighbours` lists, and refuses any that only `range` could link."""
    cells, interference, findings = given.cells, given.interference, given.findings
    listed = listed_pairs(cells, "neighbours", given.names.cells, findings)
    given.pairs.add(listed.items(), "`neighbours`", given.spec.position("cells"))
    has_hops = interference.values.get("hops") or "hops" in interference.broken
    needs_positions = "range" in interference.values and len(cells) > 1 and not has_hops
    if needs_positions and "position" not in findings.excused:
        findings.extend(unplaced_cells(cells, set(listed).union(*listed.values()), interference))
    return plant


def _check_names(plant: Plant, given: PassInput) -> Plant:
    """Reports the names that the passes before it looked for in vain."""
    given.names.report_unknown()
    return plant


def _link_by_survey(plant: Plant, given: PassInput) -> Plant:
    """Links the cells between which the `survey` reaches the `threshold`."""
    links = surveyed_links(plant, given.lists["stations"].groups, given.interference, given.context)
    given.pairs.add(links, "`survey`", given.interference.position("survey"))
    return plant


def _add_neighbours(plant: Plant, given: PassInput) -> Plant:
    """Gives each cell those that any pass has linked it to."""
    linked = zip(plant.cells, given.pairs.by_cell(), strict=True)
    return replace(plant, cells=tuple(replace(cell, neighbours=own) for cell, own in linked))


def _check_routes(plant: Plant, given: PassInput) -> Plant:
    """Refuses stations that move on a platform or a clock that cannot follow them."""
    given.findings.extend(check_routes(plant, given.platform))
    return plant


def _check_periods(plant: Plant, given: PassInput) -> Plant:
    """Refuses timed flows whose period or release does not suit the superframe."""
    if given.knows_slots:
        PeriodChecker(plant, given.flows, given.platform).check(given.findings)
    return plant


def _check_loops(plant: Plant, given: PassInput) -> Plant:
    """Refuses flows that `after` joins, and that cannot run as one loop."""
    if any(flow.after for flow in plant.flows):
        checker, is_sound = LoopChecker(plant, given.flows), not given.findings.has_errors
        given.findings.extend(checker.faults(knows_slots=given.knows_slots, knows_places=is_sound))
    return plant


def _check_platform(plant: Plant, given: PassInput) -> Plant:
    """Has the platform refuse what it cannot run."""
    if plant.superframe.channels:
        given.findings.extend(radio_faults(given.platform, plant))
        # A platform would report a key as missing that was only misplaced.
        if given.findings.excused <= {"slot_time"} and "interference" not in given.spec.broken:
            given.findings.extend(given.platform.check_entries(plant))
            given.findings.extend(given.platform.check_rules(plant))
            given.findings.extend(flow_faults(given.platform, plant))
    return plant


def _check_whole_plant(plant: Plant, given: PassInput) -> Plant:
    """Has the platform judge what stand-ins would distort, such as its tree of clocks."""
    if not given.findings.has_errors:
        given.findings.extend(given.platform.check_plant(plant))
    return plant


def _check_plausibility(plant: Plant, given: PassInput) -> Plant:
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
