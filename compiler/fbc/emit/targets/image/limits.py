"""Finds what an image cannot hold, and says where the spec asks for it.

The limits of every spec already keep slots, channels, slot times and fragments within their fields.
"""

from collections.abc import Iterable, Iterator, Mapping

from fbc.emit.targets.image.contents import Image, Link, name_id
from fbc.model.codes.output import TARGET_UNFIT
from fbc.model.diagnostics import Diagnostic, other_party
from fbc.model.plant import Plant
from fbc.model.source import Origin, Position

_MOST_16, _MOST_32 = 2**16 - 1, 2**32 - 1
_OR_LEAVE_OUT = ", or leave `image` out of `targets`"


def misfits(plant: Plant, images: Iterable[Image]) -> list[Diagnostic]:
    """An error for each number that is too large, and each id that does not tell names apart."""
    flows = {flow.name: flow.origin for flow in plant.flows}
    stations = {station.name: station.origin for station in plant.stations}
    cells = {cell.name: cell.origin for cell in plant.cells}
    found: list[Diagnostic] = []
    for image in images:
        if len(image.links) > _MOST_16:
            what = f"the {len(image.links):,} flows and other links of '{image.name}'"
            where = (stations if image.is_station else cells)[image.name].of("name")
            found.append(_too_large(what, _MOST_16, where, "merge some of its flows"))
        found += _ambiguous_ids("flow", (link.flow for link in image.links), flows)
        found += _ambiguous_ids("station", (link.station for link in image.links), stations)
        for link in image.links:
            found += _flow_numbers(link, flows[link.flow]) if link.flow else ()
    # Both ends of a flow find its faults.
    return list({error.message: error for error in found}.values())


def _flow_numbers(link: Link, origin: Origin) -> Iterator[Diagnostic]:
    timing = link.timing._asdict() if link.timing else {}
    for key, value in (timing | {"worst_delay": link.worst_delay}).items():
        if value > _MOST_32:
            what = f"the `{key}` of flow '{link.flow}', {value:,} in slots or fragments"
            yield _too_large(what, _MOST_32, origin.of(key), "send smaller messages more often")


def _too_large(what: str, most: int, where: Position | None, mend: str) -> Diagnostic:
    message = f"a table image cannot hold {what}: the most is {most:,}"
    return Diagnostic(TARGET_UNFIT, message, where, mend + _OR_LEAVE_OUT)


def _ambiguous_ids(
    kind: str, names: Iterable[str | None], origins: Mapping[str, Origin]
) -> Iterator[Diagnostic]:
    hint = f"rename the {kind}, since its id is the CRC-32 of its name"
    first_with: dict[int, str] = {}
    for name in sorted(set(filter(None, names))):
        number, where = name_id(name), origins[name].of("name")
        other = first_with.setdefault(number, name)
        if number == 0:
            message = f"{kind} '{name}' has the id 0, which in a table image means no {kind}"
            yield Diagnostic(TARGET_UNFIT, message, where, hint, data={f"{kind}s": [name]})
        elif other != name:
            yield Diagnostic(
                TARGET_UNFIT,
                f"{kind}s '{other}' and '{name}' share the id {number:#010x} in one table image",
                where,
                hint,
                other_party(f"the other {kind} is here", origins[other].of("name")),
                data={f"{kind}s": [other, name]},
            )
