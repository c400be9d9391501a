"""A `survey` of measured links, with its `threshold`."""

import gzip
import random

import pytest

import fbc
from fbc.reader.source import limits
from tests.reader.elaborate.test_interference import layout
from tests.reader.reading import marked
from tests.reader.test_fuzz import check, damage

STATIONS = """stations:
- {name: gate, cell: c2}
- {name: c0, cell: c1}
- {name: gas, cell: c2, count: 2}
- {name: truck, cells: all, count: 2}
"""
SPEC = layout("survey: links.csv, threshold: -82dBm", "", "", "") + STATIONS
CLEAN = "from,to,rssi\nc0,c1,-82\nc1,c2,-82.125\nc2,c0,\n"
"""Only c0 and c1 are neighbours."""


@pytest.mark.parametrize("seed", range(10))
def test_it_gives_the_plant_that_lists_the_neighbours(folder, seed):
    rng = random.Random(seed)
    ends = {f"{kind}{cell}": cell for cell in range(8) for kind in "cs"}
    rows = [(end, rng.choice(list(ends)), rng.choice(["", -90, -83, -82, -60])) for end in ends]
    folder.write("links.csv", "src,dst,rssi\n" + "".join(f"{a},{b},{dbm}\n" for a, b, dbm in rows))
    loud = [(ends[a], ends[b]) for a, b, dbm in rows if dbm in (-82, -60) and ends[a] != ends[b]]
    spelt = (f"neighbours: {[f'c{b}' for a, b in loud if a == cell]}" for cell in range(8))
    stations = "stations:\n" + "".join(f"- {{name: s{n}, cell: c{n}}}\n" for n in range(8))
    plant = folder.plant(layout("survey: links.csv, threshold: -82", *[""] * 8) + stations)
    assert plant == folder.plant(layout("", *spelt) + stations)


def test_it_adds_to_the_other_ways(folder):
    folder.write("links.csv", "from,to,rssi\nc0,c2,-50\nc0,c1,-50\nc1,c2,-99\n")
    plant = folder.plant(SPEC.replace("survey:", "hops: 1, survey:"))
    assert [cell.neighbours for cell in plant.cells] == [(1, 2), (0, 2), (0, 1)]


@pytest.mark.parametrize(
    "data",
    [
        gzip.compress(CLEAN.encode()),
        gzip.compress(CLEAN[:20].encode()) + gzip.compress(CLEAN[20:].encode()),
        gzip.compress(CLEAN.replace("\n", "\r\n").encode("utf-16")),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace("-", "\u2212"),
        CLEAN.replace(",", " , ").replace("-82\n", "\u201382 dBm\n"),
        CLEAN.replace("-82\n", "82-\n").replace("-82.125", "(82.125)"),
        CLEAN.replace("c0,\n", "c0\n"),
        CLEAN.replace("c0,\n", "c0,NaN\n"),
        CLEAN.replace("c2,c0", "gate,gas") + "gas-2,c0,n/a\n",
        CLEAN.replace("rssi\n", "rssi\n,,dBm\n-,-,-\n# north wing\n\n,,\n"),
        CLEAN + CLEAN.upper().partition("\n")[0],
        f'{{"site": "hall", "nodes": 3}}\nSurvey of May\n{CLEAN}',
        "| From | To | RSSI |\n|---|---|---|\n| c0 | c1 | -70 |\n| c2 | c1 | -90 |\n",
        'Date,Target,"Mean RSSI\n(dBm)",Source,note\n1,c0,-7e1,c1,"door\nopen"\n2,c2,-90,c1,\n',
        "src,dst,x-rssi_max,rssi_mean\nc0,c1,-1,-70\nc1,c2,-1,-90\n",
    ],
    ids=lambda _: "survey",
)
def test_a_survey_as_tools_and_people_write_it(folder, data):
    folder.write("links.csv", data)
    assert [cell.neighbours for cell in folder.plant(SPEC).cells] == [(1,), (0,), ()]


@pytest.mark.parametrize(
    ("data", "code", "place"),
    [
        ("", "csv-syntax", ""),
        ("from,to,snr\nc0,c1,3\n", "missing-key", "from"),
        ("c0,c1,-70\n", "missing-key", "c0"),
        ("from,to,rssi_min,rssi_max\n", "duplicate-key", "rssi_max"),
        ("from,to,src,rssi\n", "duplicate-key", "src"),
        ("from,to,RSSI (%)\n", "invalid-value", "RSSI (%)"),
        ('"from,to,rssi"\n"c0,c1,-70"\n', "csv-syntax", '"from,to,rssi"'),
        (f"c1,c2,-60\n{CLEAN}", "csv-syntax", "c1,c2,-60"),
        (f"{CLEAN}c1,c2,strong\n", "invalid-value", "strong"),
        (f"{CLEAN}c1,c2,-70,5\n", "csv-syntax", "5"),
        (f"{CLEAN}c1;c2;-70\n", "csv-syntax", "c1;c2;-70"),
        (f"{CLEAN}c1,,-70\n", "invalid-value", ","),
        (f'{CLEAN}",c1,-70\n",c2,-70\n', "csv-syntax", '"'),
        ('from,to,rssi,note\nc0,c1,-70,"\nc1,c2,-70,"\n', "csv-syntax", '"'),
        (f"{CLEAN}c1,truck-2,-70\nc2,truck-2,-70\n", "contradiction", "truck-2"),
        (f"{CLEAN}truck,c1,\n", "contradiction", "truck"),
        (gzip.compress(CLEAN.encode())[:-9], "not-text", "links.csv"),
        (gzip.compress(CLEAN.encode())[:-8] + bytes(8), "not-text", "links.csv"),
        (gzip.compress(b"")[:10] + b"\xff" * 20, "not-text", "links.csv"),
    ],
    ids=lambda value: value if value in ("not-text", "csv-syntax") else "",
)
def test_mistakes_in_the_file(folder, data, code, place):
    folder.write("links.csv", data)
    (found,) = folder.diagnostics(SPEC)
    assert (found.code, found.severity, marked(found)) == (code, "error", place)


@pytest.mark.parametrize(
    ("right", "wrong", "code", "says"),
    [
        (", threshold: -82dBm", "", "missing-key", "`threshold: -82dBm`"),
        ("survey: links.csv, ", "", "missing-key", "`survey: links.csv`"),
        ("-82dBm", "82dBm", "invalid-value", "`-82dBm`"),
        ("-82dBm", "-82dB", "invalid-value", "`-82dBm`"),
        ("threshold", "treshold", "unknown-key", "`threshold`"),
        ("links.csv", "link.csv", "unreadable-file", "'links.csv'"),
    ],
)
def test_mistakes_in_the_spec(folder, right, wrong, code, says):
    folder.write("links.csv", CLEAN)
    (found,) = folder.diagnostics(SPEC.replace(right, wrong))
    assert found.code == code
    assert says in found.hint


@pytest.mark.parametrize(
    ("data", "code", "severity", "place"),
    [
        (f"{CLEAN}c1,C2,-70\nC2,c0,-70\n", "unknown-end", "warning", "C2"),
        ("from,to,rssi\nc0,c1,-70\n", "unsurveyed-cell", "warning", "c2"),
        (CLEAN.replace("-82\n", "-83\n"), "signal-scale", "note", "-82dBm"),
        (CLEAN.replace("-82\n", "70\n"), "signal-scale", "note", "70"),
    ],
)
def test_what_is_probably_wrong_is_pointed_out(folder, data, code, severity, place):
    folder.write("links.csv", data)
    found = folder.warning(SPEC)
    assert (found.code, found.severity, marked(found)) == (code, severity, place)


def test_the_limit_on_input_counts_what_is_unpacked(folder, monkeypatch):
    monkeypatch.setattr(limits, "INPUT_BYTES", 10_000)
    folder.write("links.csv", gzip.compress(CLEAN.encode() + b"c0,c1,-70\n" * 1000))
    assert folder.error(SPEC).code == "limit-exceeded"


def test_the_build_depends_on_it(folder):
    survey = folder.write("links.csv", CLEAN)
    spec, rule = folder.write("plant.yaml", SPEC.removesuffix(STATIONS)), folder.path / "out.d"
    fbc.compile_spec(spec, folder.path / "out", depfile=rule)
    assert survey.name in rule.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "clean", [CLEAN.encode(), gzip.compress(CLEAN.encode(), mtime=0)], ids=["csv", "gz"]
)
def test_a_damaged_survey_gives_diagnostics_that_can_be_shown(folder, clean):
    rng = random.Random(0)
    for _ in range(100):
        folder.write("links.csv", damage(clean, rng))
        check(folder, SPEC)
