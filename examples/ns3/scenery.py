"""Says where every device is and when, and what the applications send, as network.cc's script."""

import json
import math
import zlib
from collections import Counter
from fractions import Fraction
from itertools import combinations
from random import Random

STEPS_PER_LEG = 6
HT_RATES = (6.5, 13, 19.5, 26, 39, 52, 58.5, 65)


def flow_id(name):
    """A flow's id in the images."""
    return zlib.crc32(name.encode())


class Scenery:
    """One run of a plant: its schedule.json, and the `site` of its spec."""

    def __init__(self, plant, site, options):
        self.plant, self.site, self.options = plant, site, options
        self.random = Random(options.seed)
        self.slots = options.superframes * plant["slots"]
        self.cells = {cell["name"]: cell for cell in plant["cells"]}
        self.centres = {name: (*cell["position"], 0)[:3] for name, cell in self.cells.items()}
        # Just within each radius, or rounding could put a station out of a reach that is as long.
        self._radii = {name: radius * (1 - 1e-9) for name, radius in site["radii"].items()}
        self.reach = options.reach or site["range"] or self._widest_reach()
        self.flows = [flow for flow in plant["flows"] if flow["admitted"]]

        stand_ins = [
            {"name": None, "cell": name, "directory": cell["directory"]}
            for name, cell in self.cells.items()
            if any(grant["station"] is None for grant in cell["grants"])
        ]
        self.devices = [*plant["cells"], *plant["stations"], *stand_ins]
        self._indices = {(d.get("cell"), d["name"]): n for n, d in enumerate(self.devices)}
        self.releases = {flow["name"]: list(self._releases(flow)) for flow in self.flows}
        """The slot of each message of each flow."""

    def script(self):
        """Yields the lines for network.cc, each as a sequence of words."""
        plant, radio, options = self.plant, self.site["radio"], self.options
        on_5ghz = radio["band"] == "5 GHz"
        legacy = "OfdmRate{}Mbps" if on_5ghz else "ErpOfdmRate{}Mbps"
        data, ack = (legacy.format(radio[key] // 10**6) for key in ("bitrate", "ack_bitrate"))
        if radio["phy"] == "802.11n":
            data = f"HtMcs{HT_RATES.index(radio['bitrate'] / 1e6)}"
        payload = (options.fragment or plant["fragment_bytes"]) + radio["overhead_bytes"]
        yield radio["phy"], int(on_5ghz), data, ack, radio["guard_ns"], payload, self.reach
        yield options.drop, options.seed, int(plant["platform"] == "rt-wifi"), self.slots

        drift = 1 if plant["synchronised"] else plant["slots"] * plant["slot_time_ns"]
        clocks = {name: self.random.randrange(drift) for name in self.cells}
        for device in self.devices:
            image = json.dumps(f"{device['directory']}/table.bin", ensure_ascii=False)
            clock = clocks[device.get("cell", device["name"])]
            strays = 0 if "cells" in device else self._radii.get(device.get("cell"), 0)
            yield "device", int(device["name"] is None), clock, strays, image
        for index, device in enumerate(self.devices):
            for slot, cell, place in self._places(device):
                yield "move", slot, index, self._indices[None, cell], *place
        for flow in self.flows:
            station = self._indices[flow["cell"], flow["station"]]
            sender = station, int(flow["direction"] == "uplink"), flow_id(flow["name"])
            for name in flow.get("after", ()):
                yield "wire", flow_id(name), *sender
            # A timed flow's device releases its messages itself.
            for number, slot in enumerate(() if "release" in flow else self.releases[flow["name"]]):
                yield "message", slot, *sender, number, flow["size"]

    def _releases(self, flow):
        period = Fraction(flow.get("period_exact", flow["period"]))
        if "release" in flow:
            yield from range(flow["release"], self.slots, int(period))
            return
        # A pause now and then moves the flow to another phase.
        longest_pause = min(math.ceil(period), self.plant["slots"])
        instant = self.random.randrange(longest_pause)
        while instant < self.slots:
            yield math.floor(instant)
            instant += period + self.random.randrange(longest_pause) * (self.random.random() < 0.3)

    def _places(self, device):
        """Yields slots, each with the cell that serves a device from then on, and its place."""
        if "cells" in device:
            yield from self._drive(device["cells"])
        else:
            cell = device.get("cell", device["name"])
            yield 0, cell, self.centres[cell]

    def _drive(self, route):
        """Tours the route at least once, with a hand-over half-way between two base stations."""
        step = max(1, self.slots // ((len(route) + 1) * STEPS_PER_LEG))
        here, slot, visits = self.random.choice(route), 0, Counter()
        while slot < self.slots:
            visits[here] += 1
            there = min(route, key=lambda c: (c == here, visits[c], self._apart(here, c)))
            for part in range(STEPS_PER_LEG):
                gone = (part + 0.5) / STEPS_PER_LEG
                near, far = (here, there) if gone < 0.5 else (there, here)
                out = min(gone, 1 - gone) * self._apart(here, there)
                yield slot, near, self._towards(near, far, out)
                slot += self.random.randint((step + 1) // 2, step)
            here = there

    def _towards(self, cell, other, distance):
        """The place so far from a base station towards another, but within the cell's radius."""
        start, end, apart = self.centres[cell], self.centres[other], self._apart(cell, other)
        part = min(distance, self._radii[cell]) / apart if apart else 0
        return [a + (b - a) * part for a, b in zip(start, end, strict=True)]

    def _apart(self, cell, other):
        return math.dist(self.centres[cell], self.centres[other])

    def _widest_reach(self):
        """For a spec without `range`: just short of the nearest cell that is no neighbour."""
        pairs = combinations(self.cells, 2)
        gaps = (self._apart(a, b) for a, b in pairs if b not in self.cells[a]["neighbours"])
        return 0.99 * min(gaps, default=1e9)
