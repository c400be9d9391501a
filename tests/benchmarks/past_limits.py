"""Specs past each stated limit, as the files that make them up."""

import gzip
import json
from itertools import combinations, islice

MILLION = 10**6


def spec(cells="[{name: c0}]", slots=100, channels="[1]", **more):
    keys = {"format": 2, "superframe": f"{{slots: {slots}}}", "channels": channels, "cells": cells}
    return "".join(f"{key}: {value}\n" for key, value in (keys | more).items())


def block(entries):
    return "".join(f"\n  - {{{entry}}}" for entry in entries)


def table(header, rows):
    return "\n".join([header, *rows, ""])


def cells(count):
    return block(f"name: c{n}" for n in range(count))


def flows(count, start=0):
    return (f"name: f{n}, cell: c0, period: 100" for n in range(start, start + count))


def flow_table(count, start=0):
    return table("name,cell,period", (f"f{n},c0,100" for n in range(start, start + count)))


def one_flow(terms):
    return [spec(flows=f"[{{name: f, cell: c0, {terms}}}]")]


def pairs(count):
    return islice(combinations(range(5000), 2), count)


def with_table(key, text, **more):
    return [spec(**{key: "[include: 1.csv]"}, **more), ("1.csv", text)]


def channels(count):
    return [spec(channels=str(list(range(count))))]


def cells_in_yaml(count):
    return [spec(cells(count))]


def cells_in_csv(count):
    return with_table("cells", table("name", (f"c{n}" for n in range(count))))


def flows_in_yaml(count):
    return [spec(flows=block(flows(count)))]


def flows_in_json(count):
    entries = [{"name": f"f{n}", "cell": "c0", "period": 100} for n in range(count)]
    frame = {"superframe": {"slots": 100}, "channels": [1], "cells": [{"name": "c0"}]}
    return [json.dumps(frame | {"flows": entries})]


def flows_in_an_included_list(count):
    return [spec(flows="[include: 1.yaml]"), ("1.yaml", block(flows(count)))]


def flows_in_csv(count):
    return with_table("flows", flow_table(count))


def flows_in_ten_csv_files(count):
    each = -(-count // 10)
    tables = [(f"{n}.csv", flow_table(each, n * each)) for n in range(10)]
    return [spec(flows=block(f"include: {name}" for name, _ in tables)), *tables]


def stations_in_csv(count):
    return with_table("stations", table("name,cell", (f"s{n},c0" for n in range(count))))


def stations_by_count(count):
    return [spec(stations=f"[{{name: s, cell: c0, count: {count}}}]")]


def flows_by_count(count):
    copied = block(f"name: f{n}, station: s, period: 100" for n in range(-(-count // 1000)))
    return [spec(stations="[{name: s, cell: c0, count: 1000}]", flows=copied)]


def routes_in_yaml(count):
    routes = block(f"name: s{a}-{b}, cells: [c{a}, c{b}]" for a, b in pairs(count))
    return [spec(cells(5000), stations=routes)]


def routes_in_csv(count):
    routes = table("name,cells", (f"s{a}-{b},c{a};c{b}" for a, b in pairs(count)))
    return with_table("stations", routes, cells=cells(5000))


def cells_on_routes(count):
    return [spec(cells(1000), stations=f"[{{name: s, cells: all, count: {-(-count // 1000)}}}]")]


def cells_for(pair_count):
    return int((2 * pair_count) ** 0.5) + 2


def pairs_by_hops(count):
    return [spec(cells(cells_for(count)), interference="{hops: 100000}")]


def pairs_by_range(count):
    placed = (f"name: c{n}, position: [{n % 300}, {n // 300}]" for n in range(cells_for(count)))
    return [spec(block(placed), interference="{range: 1000}")]


def earlier_cells(count, separator):
    names = [f"c{n}" for n in range(cells_for(count))]
    return ((name, separator.join(names[:n])) for n, name in enumerate(names))


def pairs_listed_in_yaml(count):
    listed = (f"name: {name}, neighbours: [{others}]" for name, others in earlier_cells(count, ","))
    return [spec(block(listed))]


def pairs_listed_in_csv(count):
    return with_table("cells", table("name,neighbours", map(",".join, earlier_cells(count, ";"))))


def with_survey(data):
    return [spec(cells(5000), interference="{survey: 1.csv, threshold: -82}"), ("1.csv", data)]


def pairs_in_a_survey(count):
    return with_survey(table("from,to,rssi", (f"c{a},c{b},-5" for a, b in pairs(count))))


def table_entries(count):
    return [spec(cells(-(-count // 10_000)), slots=10_000)]


def bytes_of_yaml(count):
    return [spec() + "#" * count]


def bytes_of_a_gzipped_survey(count):
    return with_survey(gzip.compress(b"\n" * MILLION) * -(-count // MILLION))


def nodes(count):
    return [spec(**{"x-list": "[" + "1," * count + "]"})]


def nodes_by_aliases(count):
    thousand, copies = "&a [" + "1," * 999 + "]", "[" + "*a," * (count // 1000) + "]"
    return [spec(**{"x-a": thousand, "x-b": copies})]


def nested_lists(count):
    return [spec(**{"x-list": "[" * count + "]" * count})]


def nested_includes(count):
    chain = [(f"{n}.yaml", f"- include: {n + 1}.yaml") for n in range(count)]
    return [spec(flows="[include: 0.yaml]"), *chain]


def digits_in_yaml(count):
    return one_flow("period: " + "1" * count)


def digits_in_csv(count):
    return with_table("flows", table("name,cell,period", ["f,c0," + "1" * count]))


def loop_in_yaml(count):
    links = (f"after: f{n - 1}" if n else "release: 0" for n in range(count))
    return [spec(flows=block(map(", ".join, zip(flows(count), links, strict=True))))]


def loop_in_csv(count):
    rows = (f"f{n},c0,100,,f{n - 1}" if n else "f0,c0,100,0," for n in range(count))
    return with_table("flows", table("name,cell,period,release,after", rows))


def loop_by_count(count):
    waiting = [f"{next(flows(1))}, release: 0", "name: g, station: s, period: 100, after: f0"]
    return [spec(stations=f"[{{name: s, cell: c0, count: {count - 1}}}]", flows=block(waiting))]


def retries_from_reliability(nines):
    terms = f"period: 100, reliability: 0.{'9' * nines}"
    return [spec("[{name: c0, loss: 99%}]", flows=f"[{{name: f, cell: c0, {terms}}}]")]


# Each maker, with a size just past its limit and one far past it.
CASES = {
    "slots": (lambda count: [spec(slots=count)], 65_536, 10**30),
    "channels": (channels, 257, MILLION),
    "cells, YAML": (cells_in_yaml, 100_001, 600_000),
    "cells, CSV": (cells_in_csv, 100_001, 10 * MILLION),
    "flows, YAML": (flows_in_yaml, MILLION + 1, 2 * MILLION),
    "flows, JSON": (flows_in_json, MILLION + 1, 2 * MILLION),
    "flows, included YAML": (flows_in_an_included_list, MILLION + 1, 2 * MILLION),
    "flows, CSV": (flows_in_csv, MILLION + 1, 7 * MILLION),
    "flows, ten CSV files": (flows_in_ten_csv_files, MILLION + 1, 7 * MILLION),
    "flows, by `count`": (flows_by_count, MILLION + 1, 10 * MILLION),
    "stations, CSV": (stations_in_csv, MILLION + 1, 9 * MILLION),
    "stations, by `count`": (stations_by_count, MILLION + 1, 10**12),
    "routes, YAML": (routes_in_yaml, 3001, 100_000),
    "routes, CSV": (routes_in_csv, 3001, 100_000),
    "cells on routes": (cells_on_routes, 10 * MILLION + 1, 10**9),
    "neighbour pairs, by `hops`": (pairs_by_hops, 5 * MILLION, 4 * 10**9),
    "neighbour pairs, by `range`": (pairs_by_range, 5 * MILLION, 10**9),
    "neighbour pairs, YAML": (pairs_listed_in_yaml, 5 * MILLION, 15 * MILLION),
    "neighbour pairs, CSV": (pairs_listed_in_csv, 5 * MILLION, 15 * MILLION),
    "neighbour pairs, survey": (pairs_in_a_survey, 5 * MILLION + 1, 8 * MILLION),
    "cells x slots x channels": (table_entries, 100 * MILLION + 1, 10**9),
    "input, YAML": (bytes_of_yaml, 128 * MILLION, 300 * MILLION),
    "input, gzipped survey": (bytes_of_a_gzipped_survey, 128 * MILLION, 10**10),
    "YAML nodes": (nodes, 20 * MILLION, 60 * MILLION),
    "YAML nodes, by aliases": (nodes_by_aliases, 20 * MILLION, 10**9),
    "nesting, YAML": (nested_lists, 32, 10 * MILLION),
    "nesting, includes": (nested_includes, 33, 1000),
    "digits, YAML": (digits_in_yaml, 41, 100 * MILLION),
    "digits, CSV": (digits_in_csv, 41, 100 * MILLION),
    "slot time": (lambda seconds: [spec(slots=f"1, slot_time: {seconds}s")], 3601, 10**30),
    "fragment size": (lambda size: [spec(slots=f"1, fragment_size: {size}")], 10**9 + 1, 10**30),
    "exponent": (lambda power: one_flow(f"period: 1e{power}"), 61, 10**12),
    "a flow's times": (lambda slots: one_flow(f"period: {slots}"), 10**12 + 1, 10**39),
    "fragments": (lambda size: one_flow(f"period: 1e9, size: {size}"), 10**9 + 1, 10**39),
    "grants": (lambda size: one_flow(f"period: 0.001, size: {size}"), 10**7 + 1, 10**9),
    "retries": (lambda count: one_flow(f"period: 100, retries: {count}"), 1001, 10**39),
    "retries, by `reliability`": (retries_from_reliability, 5, 30),
    "one loop, YAML": (loop_in_yaml, 1001, 100_000),
    "one loop, CSV": (loop_in_csv, 1001, 100_000),
    "one loop, by `count`": (loop_by_count, 1001, MILLION),
}


def write(files, folder):
    """Saves what a maker returned, and returns the spec's path."""
    text, *others = files
    for name, data in [("plant.yaml", text), *others]:
        (folder / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return folder / "plant.yaml"
