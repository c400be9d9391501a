"""What the RT-WiFi driver demands of a plant."""

import pytest

from fbc.platforms import PLATFORMS
from tests.reader.reading import marked

RT_WIFI = PLATFORMS["rt-wifi"]
SPEC = RT_WIFI.starter()


def without_radio(channels, slot_time="512us", fragment_size="200B"):
    return (
        f"platform: rt-wifi\nchannels: {channels}\ncells: [name: a]\n"
        f"superframe: {{slots: 50, slot_time: {slot_time}, fragment_size: {fragment_size}}}\n"
    )


def struck_by_beacons(slots, slot_us):
    """The slots that each beacon's 1,024 us overlap, as one set for each superframe."""
    struck = {}
    for beacon in range(1, 2 * slots + 1):
        due = beacon * 102_400
        for slot in range((due - 1024) // slot_us, -(-due // slot_us)):
            struck.setdefault(slot // slots, set()).add(slot % slots)
    return list(struck.values())


@pytest.mark.parametrize("slot_us", [256, 512])
def test_the_reserved_slots_are_those_that_any_beacon_overlaps(slot_us):
    allowed = [slots for slots in range(1, 1300) if RT_WIFI.allows_slots(slots, slot_us * 1000)]
    assert {5, 50, 200, 400, 1200} <= set(allowed)
    assert not {1, 2, 3, 60, 300} & set(allowed)
    for slots in allowed:
        reserved = RT_WIFI.reserved_slots(slots, slot_us * 1000)
        assert all(tuple(sorted(each)) == reserved for each in struck_by_beacons(slots, slot_us))


def test_the_generic_platform_demands_nothing():
    assert PLATFORMS["generic"].allows_slots(7, None)
    assert PLATFORMS["generic"].reserved_slots(50, 512_000) == ()


def test_the_plant_carries_the_platforms_rules(folder):
    plant = folder.plant(SPEC.replace("  slot_time", "  reserved: [49, 3]\n  slot_time"))
    assert plant.superframe.reserved == (3, 48, 49)
    assert (plant.rules.shared_queues, plant.rules.upkeep) == (True, True)
    assert plant.options.targets == ("json", "c", "html", "rtwifi")


@pytest.mark.parametrize(
    ("right", "wrong", "says"),
    [
        ("512us", "1024us", "256us or 512us"),
        ("512us", "128us", "256us or 512us"),
        ("slot_time: 512us", "", "needs `superframe.slot_time`"),
        ("slots: 50", "slots: 60", "`slots: 50` or `slots: 100`"),
        ("slots: 50", "slots: 2", "write `slots: 4`"),
        ("slots: 50", "slots: 65535", "write `slots: 65400`"),
        ("synchronised: false", "", "share a clock"),
        (', mac: "02:00:00:00:00:01"', "", "has no `mac`"),
        ("02:00:00:00:00:01", "00:12:4b:00:14:b5:d9:2e", "8 bytes"),
        ("cell: intake,", "cell: intake, tuning: hopping,", "cannot hop"),
        ("station: conveyor", "cell: intake", "has no station"),
    ],
)
def test_refusals(folder, right, wrong, says):
    found = folder.error(SPEC.replace(right, wrong, 1))
    assert found.code == "platform-rule"
    assert says in f"{found.message} {found.hint}"


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("512us", "soon"), ("02:00:00:00:00:01", "02:00"), ("mac:", "mca:"), ("false", "maybe")],
)
def test_a_bad_value_is_not_missing_as_well(folder, right, wrong):
    assert wrong.strip(":") in marked(folder.error(SPEC.replace(right, wrong, 1)))


def test_a_plant_without_neighbours_needs_no_word_on_clocks(folder):
    spec = SPEC.replace("synchronised: false", "").replace("hops: 1", "hops: 0")
    assert folder.plant(spec).synchronised


@pytest.mark.parametrize(("cell", "station"), [(", radios: 1", ""), ("", ", channel: 40")])
def test_a_radio_has_at_most_255_stations(folder, cell, station):
    head = SPEC[: SPEC.index("cells:  ")] + f"cells: [{{name: a{cell}}}]\nstations:\n"
    stations = [
        f"- {{name: s{n}, cell: a, mac: 02:00:00:00:00:{n:02x}{station}}}\n" for n in range(256)
    ]
    assert len(folder.plant(head + "".join(stations[:255])).stations) == 255
    assert "at most 255 stations" in folder.error(head + "".join(stations)).message


@pytest.mark.parametrize(
    ("right", "wrong", "code"),
    [
        ("02:00:00:00:00:01", "01:00:5e:00:00:01", "group-address"),
        ("02:00:00:00:00:01", "00:00:00:00:00:00", "group-address"),
        ("- name: packing", "- name: packing\n  - {name: yard, load: 1}", "load-without-station"),
    ],
)
def test_warnings(folder, right, wrong, code):
    assert folder.warning(SPEC.replace(right, wrong)).code == code


@pytest.mark.parametrize("channels", [[1, 2, 3], [10, 1, 6]])
def test_channels_overlap_on_2_4_ghz(folder, channels):
    assert folder.warning(without_radio(channels)).code == "overlapping-channels"


def test_the_drivers_5_ghz_channels_are_accepted_and_do_not_overlap(folder):
    channels = [36, 40, 44, 48, 52, 56, 60, 64, 100, 104, 108, 112, 116, 120, 124, 128, 132]
    channels += [136, 140, 149, 153, 157, 161, 165, 1, 14]
    assert folder.plant(without_radio(channels)).superframe.channels == tuple(channels)


@pytest.mark.parametrize(
    ("channels", "offered"),
    [
        ([2412, 2417], [1, 2]),
        ([2484, 5180, 5825], [14, 36, 165]),
        ([36, 38], [36, 40]),
        ([0, 999], [1, 165]),
        ([15, 68, 144, 169], [14, 64, 140, 165]),
    ],
)
def test_channels_that_the_driver_lacks_are_refused(folder, channels, offered):
    found = folder.error(without_radio(channels))
    assert (found.code, marked(found)) == ("platform-rule", str(channels))
    assert f"`channels: {offered}`" in found.hint


@pytest.mark.parametrize(
    ("channel", "slot_time", "most"), [(36, "512us", 2296), (36, "256us", 1389), (1, "256us", 1324)]
)
def test_without_a_radio_a_fragment_must_fit_at_some_rate(folder, channel, slot_time, most):
    folder.plant(without_radio([channel], slot_time, f"{most}B"))
    for size in (f"{most + 1}B", "100kB"):
        found = folder.error(without_radio([channel], slot_time, size))
        assert (found.code, marked(found), found.data["most"]) == ("frame-too-long", size, most)


def test_a_radio_must_be_in_the_channels_band(folder):
    assert folder.error(SPEC.replace("802.11a", "802.11g")).code == "contradiction"
