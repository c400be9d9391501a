"""Every spelling that a hint offers is accepted."""

import re

import pytest

from fbc.model.diagnostics import InputError
from fbc.platforms import PLATFORMS
from fbc.reader.schema.rules import load_rules
from tests.reader.reading import BARE, PORTAL, TIMED, flow_spec
from tests.reader.schema.test_schema import all_rules

KEYS = {key for rule in all_rules(load_rules()) for key in rule.properties}
WIFI = PLATFORMS["rt-wifi"].starter()
LONG_SLOTS = """\
superframe:
  slots: 4000
  slot_time: 10ms
  fragment_size: 100B
  reserved: []
channels: [1]
interference:
  hops: 0
  range: 1
cells:
  - name: a
    position: [0, 0]
    load: 1
    radios: 1
stations:
  - name: s
    cell: a
    tuning: fixed
flows:
  - name: f
    station: s
    direction: uplink
    period: 5 slots
    deadline: 5 slots
    size: 1 fragment
    spare: 1
    reward: 1
options:
  effort: 1
  targets: [c]
  ignore: []
"""
NO_SCALES = re.sub("  (slot_time|fragment_size).*\n", "", LONG_SLOTS)
WITH_RADIO = f"""\
superframe:
  slots: 10
  slot_time: 3600s
channels: [1]
radio:
  phy: 802.11n
  bitrate: 6.5Mbit/s
  guard: 0
  overhead: 0
{PORTAL}"""
SLIPS = re.split(
    r"  +|\n",
    f"""\
~  0  -1  1  6  24  1.5  2,5  1,500  1.500  1.000  1,000,000  0.0001  0m  3m  5%  50Hz  1e40Hz  2min
2KB  1,500B  1.500B  1.5B  0.1b  64b  1MB  1MiB  2,5ms  6,5Mbit/s  24Mbit/s  13M  down  hop  h  jsno
1-3  none  0,0  1;6  (3,4)  [1]  []  1 6 11  3, 4  2 slots  json c  [flow-rejectd]  {"x" * 80}""",
)


def spellings(found):
    """What a hint puts in backquotes, other than a key's name or a pattern."""
    offered = re.findall("`([^`]+)`", found.hint)
    is_key_wanted = found.code in ("unknown-key", "unknown-column")
    return [
        text
        for text in offered
        if is_key_wanted or not (text.rpartition(".")[2] in KEYS or "..." in text)
    ]


def applied(text, found, spelling):
    """`key: value` replaces that key's value; anything else replaces what is underlined."""
    at, (key, colon, _) = found.position, spelling.partition(": ")
    if colon and key in KEYS and found.code != "unknown-key" and f"{key}: " in text:
        return re.sub(rf"\b{key}: (\[.*?\]|[^\s,}}]+)", spelling, text, count=1)
    lines = text.split("\n")
    line = lines[at.line - 1]
    rest = "" if colon and found.code == "unknown-key" else line[at.column - 1 + at.length :]
    lines[at.line - 1] = line[: at.column - 1] + spelling + rest
    return "\n".join(lines)


def errors(folder, spec):
    try:
        folder.read(spec)
    except InputError as error:
        return [found for found in error.diagnostics if found.severity == "error"]
    return []


@pytest.mark.parametrize(
    ("spec", "keys"),
    [
        (LONG_SLOTS, "slots slot_time fragment_size reserved channels hops range position load"),
        (LONG_SLOTS, "radios tuning direction period deadline size spare reward targets ignore"),
        (NO_SCALES, "period size"),
        (WITH_RADIO, "bitrate guard overhead"),
    ],
    ids=["frame", "entries", "no-scales", "radio"],
)
def test_slips_in_any_value(folder, spec, keys):
    tried = set()
    for key in keys.split():
        for slip in SLIPS:
            wrong = re.sub(rf"\b{key}: .*", f"{key}: {slip}", spec, count=1)
            for found in errors(folder, wrong):
                # A hint that also asks for another key is not just a spelling.
                if "superframe." in found.hint + found.message or found.code == "yaml-syntax":
                    continue
                for mended in {applied(wrong, found, each) for each in spellings(found)} - tried:
                    tried.add(mended)
                    assert errors(folder, mended) == [], (key, slip, found.hint)
    assert len(tried) > 10


def positions(reach, *each):
    cells = "".join(f"- {{name: c{n}, position: [{text}]}}\n" for n, text in enumerate(each))
    return f"{BARE}interference: {{range: {reach}}}\ncells:\n{cells}"


@pytest.mark.parametrize(
    "spec",
    [
        WIFI.replace("512us", "1024us"),
        WIFI.replace("512us", "512"),
        WIFI.replace("guard: 50us", "guard: 50"),
        WIFI.replace("slots: 50", "slots: 60"),
        WIFI.replace("slots: 50", "slots: 2"),
        WIFI.replace("[36, 40, 44]", "[5180, 5200]"),
        WIFI.replace("[36, 40, 44]", "[0, 36, 38, 999]"),
        WIFI.replace("[36, 40, 44]", "36"),
        WIFI.replace("802.11a", "802.11g"),
        WIFI.replace("802.11a", "11a"),
        WIFI.replace("512us ", "512us\n  fragment_size: 1500B "),
        WIFI.replace("period: 20ms", "period_ms: 20"),
        WIFI.replace("period: 20ms", "perod: 20ms"),
        WIFI.replace("rt-wifi", "wifi"),
        WIFI.replace("- name: packing", "- {name: packing, neighbours: intake}"),
        WIFI.replace("- name: packing", "- {name: packing, neighbours: none}"),
        positions("30", "0m, 0m", "3ft, 0m"),
        positions("30m", "0, 0", "3, 0"),
        positions("30", "0m, 0m", "3, 0m"),
        flow_spec("period: 1s, size: 1.5", TIMED),
    ],
    ids=lambda _: "spec",
)
def test_mistakes_that_only_the_rest_of_the_spec_shows(folder, spec):
    found = folder.error(spec)
    assert spellings(found)
    for spelling in spellings(found):
        assert errors(folder, applied(spec, found, spelling)) == [], spelling


@pytest.mark.parametrize(
    "data",
    [
        'name,cell,Period (ms)\nf,portal,"1,500"\n',
        'name,cell,period\nf,portal,"1,125ms"\n',
        "name;cell;Period (ms)\nf;portal;1.000\n",
        "name;cell;Period (ms);Size (B)\nf;portal;10;1,500\n",
        "name;cell;Period (ms);Size (B)\nf;portal;10;1.000\n",
        "name;cell;Period (ms);Size (B)\nf;portal;10;2,5\n",
        "name,cell,period\nf,portal,10\n",
        "name,cell,period,Max. dedline (ms)\nf,portal,1s,8\n",
        "name,cell,period,direction\nf,portal,1s,UL\n",
    ],
)
def test_mistakes_in_a_csv_file(folder, data):
    spec = f"{TIMED}{PORTAL}flows: [include: list.csv]\n"
    folder.write("list.csv", data)
    found = folder.error(spec)
    assert spellings(found)
    for spelling in spellings(found):
        folder.write("list.csv", applied(data, found, spelling))
        assert errors(folder, spec) == [], spelling


def test_a_slot_time_is_offered_with_a_superframe_that_suits_it(folder):
    spec = WIFI.replace("512us", "1ms").replace("slots: 50", "slots: 600")
    hint = folder.error(spec).hint
    assert "`slot_time: 512us` or `slot_time: 256us` with `slots: 400`" in hint
    assert errors(folder, spec.replace("1ms", "256us").replace("600", "400")) == []


def test_an_anchor_is_offered_a_name_that_it_may_have(folder):
    spec = "x-a: &io.fast {period: 1}\n" + flow_spec("<<: *io.fast")
    (spelling,) = spellings(folder.error(spec))
    assert errors(folder, spec.replace("io.fast", spelling.removeprefix("&"))) == []
