"""Specs for tsch, from a graph of cells."""

import json

from tests.cli.running import run


def mac(number):
    return (0x00124B << 40 | number).to_bytes(8).hex(":")


def spec_of(graph, slots=25, channels=(15, 20, 25, 26)):
    """A spec as JSON values: each node is a cell with a station, which has a flow either way."""
    spec = {
        "platform": "tsch",
        "superframe": {"slots": slots, "slot_time": "10ms"},
        "channels": list(channels),
        "cells": [],
        "stations": [],
        "flows": [],
    }
    for node in sorted(graph):
        add_cell(spec, node, graph[node])
    return spec


def add_cell(spec, node, neighbours):
    names = [f"c{other}" for other in neighbours]
    spec["cells"].append({"name": f"c{node}", "mac": [mac(node)], "neighbours": names})
    spec["stations"].append({"name": f"s{node}", "cell": f"c{node}", "mac": mac(0x10000 + node)})
    spec["flows"] += [
        {"name": f"{way}{node}", "station": f"s{node}", "direction": way, "period": "250ms"}
        for way in ("uplink", "downlink")
    ]


def compiled(spec, folder, *flags):
    """Compiles a spec into `folder`, and returns its schedule.json."""
    file = folder.with_suffix(".yaml")
    file.write_text(json.dumps(spec))
    done = run("compile", file, "-o", folder, *flags)
    assert done.code == 0, done.err
    return json.loads((folder / "schedule.json").read_text())
