"""Schedules built by hand, so that these tests do not lean on the planner."""

import random
from collections import Counter
from fractions import Fraction
from functools import partial

from fbc import emit
from fbc.model.plant import Notes, Superframe
from fbc.model.schedule import (
    Admission,
    Crowding,
    Grant,
    Radio,
    Schedulability,
    Schedule,
    ScheduledCell,
    ScheduledFlow,
    ScheduledStation,
)
from fbc.platforms import TARGETS

ALL_TARGETS = ("json", "c", "html", "rtwifi")
render = partial(emit.render, known=TARGETS)

KEYWORDS = ["default", "int", "1st", "_Bool", "NULL", "a-b", "a_b", "A B", "count", "class", "--"]
HOSTILE = [
    "*/ #error x /*",
    'say "hi"',
    "what??/",
    "???=",
    "back\\",
    "two\nlines",
    "<script>window.hacked=1</script>",
    "</script><img src=x onerror='window.hacked=1'>",
    "<!--<script>",
    "{{ 7*7 }}",
    "::error::x",
    "Süd",
    "南1",
    "北1",
    "\u202eflip\u2028",
    "%s%n",
    "}, {",
    "__proto__",
]


def one_cell(names, *, channels=(1, 6), station=None, mac=None):
    """A cell in which each named flow has one grant, and the cell one of its own."""
    slots = len(names) + 2
    flows = tuple(
        ScheduledFlow(
            name,
            "cell",
            admitted=True,
            period=Fraction(slots),
            station=station,
            direction=("uplink", "downlink")[index % 2],
            fragments=1,
            worst_delay=slots + 1,
            worst_backlog=3,
        )
        for index, name in enumerate(names)
    )
    grants = [
        Grant(slot, channels[slot % len(channels)], flow.name, station, flow.direction)
        for slot, flow in enumerate(flows)
    ]
    cell = ScheduledCell("cell", "cell", (*grants, Grant(len(names), channels[0])))
    stations = (ScheduledStation(station, "st", "cell", "hopping", mac=mac),) if station else ()
    return Schedule(Superframe(slots, channels), (cell,), stations, flows)


def drift():
    """Two RT-WiFi cells with upkeep, a rejected flow, notes and a period that is not whole."""
    portal = ScheduledCell(
        "portal",
        "portal",
        (
            Grant(0, 6, "pose", "loader", "uplink"),
            Grant(1, 1),
            Grant(1, 6),
            Grant(2, 1, None, "fan", "uplink"),
            Grant(3, 1, "speed", "fan", "downlink"),
            Grant(4, 6, None, "drill", "uplink"),
            Grant(5, 6, "pose", "loader", "uplink"),
        ),
        neighbours=("Süd",),
        radios=(Radio(1, 0), Radio(6, 25600)),
        position=(Fraction(0), Fraction(25, 2)),
        own_load=1,
        radio_limit=2,
        crowding=Crowding(7, ("portal", "Süd"), 7),
        notes=Notes("The way in", {"x-ip": "10.0.0.1", "x-rack": {"row": 2, "tags": [1.5, None]}}),
    )
    south = ScheduledCell(
        "Süd",
        "Sud-1f",
        (),
        neighbours=("portal",),
        position=(Fraction(1, 3), Fraction(-7)),
        crowding=Crowding(0, ("portal", "Süd"), 7),
    )
    served = {"worst_delay": 6, "worst_backlog": 2}
    return Schedule(
        Superframe(10, (1, 6, 11), (8, 9), 512_000, 200),
        (portal, south),
        (
            ScheduledStation("loader", "loader", "portal", "fixed", 6, "02:00:00:00:00:01"),
            ScheduledStation("fan", "fan", "portal", "fixed", 1, "02:00:00:00:00:02"),
            ScheduledStation("drill", "drill", "portal", "fixed", 6, "02:00:00:00:ab:ff"),
        ),
        (
            ScheduledFlow(
                "speed",
                "portal",
                admitted=True,
                period=Fraction(20),
                size=1,
                station="fan",
                direction="downlink",
                fragments=1,
                **served,
            ),
            ScheduledFlow(
                "pose",
                "portal",
                admitted=True,
                period=Fraction(625, 96),
                station="loader",
                deadline=8,
                reward=40_125,
                fragments=2,
                notes=Notes("Where it is", {"x-pdo": 3}),
                **served,
            ),
            ScheduledFlow(
                "camera",
                "portal",
                admitted=False,
                period=Fraction(1),
                size=9,
                station="drill",
                reward=7000,
                reason="no room",
            ),
        ),
        name="north-drift",
        length_unit="ft",
        platform="rt-wifi",
        admission=Admission("auto", 40_125, 47_000),
        schedulability=Schedulability("chain", True, True),
    )


def press():
    """A loop that runs twice in a superframe, a watched flow, and a station that has neither."""
    flow = partial(ScheduledFlow, cell="press", admitted=True, worst_backlog=2)
    timed = partial(flow, period=Fraction(10), release=7, jitter=0)
    flows = (
        timed(
            "angle",
            station="encoder",
            release_asked="auto",
            retries=1,
            loss=Fraction(1, 10),
            miss_probability=0.01,
            fragments=4,
            worst_delay=4,
        ),
        timed(
            "torque",
            station="drive",
            direction="downlink",
            after=("angle",),
            processing=2,
            deadline=9,
            fragments=2,
            worst_delay=8,
        ),
        flow(
            "alive",
            station="drive",
            period=Fraction(41, 2),
            watchdog=Fraction(201, 2),
            deadline=80,
            fragments=1,
            worst_delay=21,
            misses_survived=2,
        ),
        flow("heat", station="probe", period=Fraction(20), fragments=1, worst_delay=21),
    )
    slots = {"angle": (0, 8, 10, 18), "torque": (4, 14), "alive": (1,), "heat": (2,)}
    grants = [Grant(s, 6, f.name, f.station, f.direction) for f in flows for s in slots[f.name]]
    stations = tuple(
        ScheduledStation(name, name, "press", "fixed", 6, f"02:00:00:00:00:0{number}")
        for number, name in enumerate(["drive", "encoder", "probe"], 1)
    )
    cell = ScheduledCell("press", "press", tuple(sorted(grants)))
    return Schedule(Superframe(20, (6,), (), 512_000), (cell,), stations, flows)


def chain(cells, flows_per_cell, *, slots=100, seed=0):
    """A two-hop chain in which every third cell has the same channel."""
    rng = random.Random(seed)
    made, flows = [], []
    for index in range(cells):
        names = [f"flow-{index}-{number}" for number in range(flows_per_cell)]
        owners = rng.choices(names[: max(1, flows_per_cell * 3 // 4)], k=rng.randint(1, slots))
        grants = tuple(Grant(s, index % 3, name, None, "uplink") for s, name in enumerate(owners))
        near = [f"c{n}" for n in range(index - 2, index + 3) if n != index and 0 <= n < cells]
        crowding = Crowding(len(grants), (f"c{index}",), len(grants))
        made.append(ScheduledCell(f"c{index}", f"c{index}", grants, tuple(near), crowding=crowding))
        held = Counter(owners)
        flows += [
            ScheduledFlow(
                name,
                f"c{index}",
                admitted=name in held,
                period=Fraction(slots),
                reward=rng.randrange(100) * 1000,
                fragments=held[name],
                worst_delay=slots + 1 if name in held else None,
                worst_backlog=3 if name in held else None,
                reason=None if name in held else f"c{index} and its neighbours are full",
            )
            for name in names
        ]
    return Schedule(Superframe(slots, (0, 1, 2)), tuple(made), flows=tuple(flows))
