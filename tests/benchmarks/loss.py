"""A million messages at 5% loss: the misses beside `miss_probability`, and how many were late."""

import tempfile
import time
from math import sqrt
from pathlib import Path

import fbc

BUCKETS = """\
superframe: {slots: 100, slot_time: 500us}
channels: [1, 6]
interference: {hops: 1}
radio: {loss: 5%}
cells: [{name: ramp}, {name: face}]
stations: [{name: loader, cells: all}]
flows:
  - {name: drive, station: loader, period: 20ms, deadline: 20ms, retries: 2}
  - {name: stop, station: loader, period: 50ms, deadline: 50ms, reliability: 99.99%}
  - {name: safety, station: loader, period: 16ms, watchdog: 50ms}
  - {name: video, cell: face, period: 20ms, size: 10, retries: 2}
"""
LOOP = """\
superframe: {slots: 40, slot_time: 100us}
channels: [1, 6]
radio: {loss: 5%}
cells: [{name: line}]
stations: [{name: press, cell: line}]
flows:
  - {name: position, station: press, period: 2ms, release: auto, retries: 1}
  - {name: force, station: press, period: 2ms, release: auto, retries: 1}
  - {name: torque, station: press, direction: downlink, period: 2ms, retries: 1,
     after: [position, force], processing: 200us, jitter: 0us, watchdog: 5ms}
"""
COPIES = """\
platform: rt-wifi
superframe: {slots: 50, slot_time: 512us}
channels: [36]
radio: {loss: 5%}
cells: [{name: face}]
stations: [{name: drill, cell: face, mac: "02:00:00:00:00:01"}]
flows:
  - {name: depth, station: drill, period: 20ms, retries: 1}
  - {name: torque, station: drill, period: 30ms, retries: 2}
  - {name: feed, station: drill, direction: downlink, period: 20ms, retries: 1, watchdog: 70ms}
"""
PLANTS = {
    "token buckets and a vehicle": BUCKETS,
    "a loop of three flows": LOOP,
    "RT-WiFi, with a shared queue": COPIES,
}


def tables(_):
    return [misses()]


def misses():
    yield "Plant", "Messages", "Missed", "Expected", "Farthest flow", "Late", "Trips", "Time"
    with tempfile.TemporaryDirectory() as folder:
        spec = Path(folder, "plant.yaml")
        for name, text in PLANTS.items():
            spec.write_text(text)
            start = time.perf_counter()
            loss = fbc.simulate(spec, loss=True).document()["loss"]
            seconds, flows = time.perf_counter() - start, loss["flows"]
            expected = round(sum(flow["messages"] * flow["miss_probability"] for flow in flows))
            counts = (f"{count:,}" for count in (loss["messages"], loss["missed"], expected))
            farthest = f"{max(map(deviations, flows), key=abs):+.1f}"
            yield name, *counts, farthest, loss["late"], f"{loss['trips']:,}", f"{seconds:.1f} s"


def deviations(flow):
    """How many standard deviations a flow's misses are above the number expected."""
    messages, chance = flow["messages"], flow["miss_probability"]
    return (flow["missed"] - messages * chance) / sqrt(messages * chance * (1 - chance))
