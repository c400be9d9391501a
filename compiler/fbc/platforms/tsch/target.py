"""The target `tsch`: the links, start-up and configuration of each radio and each station."""

import json
import zlib
from collections.abc import Iterator
from dataclasses import astuple
from typing import NamedTuple

from fbc.emit import Contexts, Place, Target
from fbc.emit.templating.c_text import distinct_identifiers
from fbc.model.codes import output
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.paths import cell_directory
from fbc.platforms.tsch import stack
from fbc.tables import station_views
from fbc.tables.encoding import unsigned_bits
from fbc.tables.motes import Mote, radio_motes, station_mote

_OWN_NEIGHBOURS = len(stack.RESERVED_MACS) + 1
"""The stack's two queues, and a stranger whose beacon comes first."""
_BEACONS_MISSED = 4
_FEWEST_SENDERS = 4
"""With room for only one, the stack does not compile."""


class StackSizes(NamedTuple):
    """What a mote sets the stack's tables and counters to."""

    links: int
    neighbours: int
    buffers: int
    ring: int
    """The places of the longest queue."""
    sent_ring: int
    senders: int
    """Those whose last frame it remembers, to know it again."""
    retries: int
    desync_seconds: int


class MoteNode(NamedTuple):
    """A radio or a station, as templates see it under the name `mote`."""

    table: Mote
    radio: int | None
    """None on a station."""
    peers: dict[str, int]
    """Numbers the addresses of its parent, and of those that it has grants with."""
    macros: list[str]
    """An identifier for each flow."""
    number_bits: int
    fragment_bytes: int
    sizes: StackSizes
    samples: bool
    """Whether it sends a timed flow."""
    renumbers: bool
    """Whether it sends to several peers."""
    fingerprint: int


class MoteFiles(Target):
    """The three files of each mote. Its scope `mote` is rendered for radios and stations."""

    name = "tsch"
    own_scopes = ("mote",)

    def places(self, scope: str, contexts: Contexts) -> Iterator[Place]:
        for view, names in contexts.cells():
            if not (radios := radio_motes(view)):
                message = f"the TSCH files of cell {view.cell.name} need its radios and its beacon"
                hint = "set `platform: tsch`, or leave `tsch` out of `targets`"
                raise InputError([Diagnostic(output.TARGET_UNFIT, message, hint=hint)])
            for number, radio in enumerate(radios):
                directory = f"{cell_directory(view.cell.folder)}/tsch/radio{number}"
                yield Place(directory, names | {"station": None, "mote": _node(radio, number)})
            for entry, each in zip(names["cell"]["stations"], station_views(view), strict=True):
                if mote := station_mote(each):
                    yield Place(entry["directory"], names | {"station": entry, "mote": _node(mote)})


def _node(mote: Mote, radio: int | None = None) -> MoteNode:
    peers = {link.peer for link in mote.links} | ({mote.parent.mac} if mote.parent else set())
    numbers = (max(flow.worst_delay, *flow.timing) for flow in mote.flows)
    return MoteNode(
        mote,
        radio,
        {mac: number for number, mac in enumerate(sorted(peers))},
        distinct_identifiers([flow.name for flow in mote.flows], taken=["COUNT"]),
        unsigned_bits(numbers, at_least=32),
        mote.superframe.fragment_bytes or stack.PAYLOAD_BYTES,
        _sizes(mote, len(peers)),
        samples=any(flow.sends and flow.timing.timed for flow in mote.flows),
        renumbers=len({link.peer for link in mote.links if link.sends}) > 1,
        fingerprint=zlib.crc32(json.dumps(mote, default=astuple).encode()),
    )


def _sizes(mote: Mote, peers: int) -> StackSizes:
    sent = [flow for flow in mote.flows if flow.sends]
    # Where the quick bound passes the stack's limit, the verifier has found that the exact fits.
    queues = {flow.peer: min(flow.backlog, stack.FLOW_BUFFERS) for flow in sent}
    buffers = min(sum(queues.values()) + stack.OWN_BUFFERS, stack.BUFFERS)
    superframe_ns = mote.superframe.slots * (mote.superframe.slot_time_ns or 0)
    return StackSizes(
        links=len(mote.links) + (mote.parent is not None) + (mote.beacon_slot is not None),
        neighbours=peers + _OWN_NEIGHBOURS,
        buffers=buffers,
        ring=_ring_for(max(queues.values(), default=1)),
        sent_ring=min(_ring_for(buffers), stack.BUFFERS),
        senders=max(_FEWEST_SENDERS, len({link.peer for link in mote.links if not link.sends})),
        retries=max((flow.timing.retries for flow in sent), default=0),
        desync_seconds=-(-max(stack.DRIFT_NS, _BEACONS_MISSED * superframe_ns) // 10**9),
    )


def _ring_for(frames: int) -> int:
    """The least power of two that leaves a place empty."""
    return 1 << frames.bit_length()
