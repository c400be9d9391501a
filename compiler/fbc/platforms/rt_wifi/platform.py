"""The RT-WiFi v0.1 driver: an access point per radio, and stations that never retune."""

from collections import Counter
from collections.abc import Iterator

from fbc.model.codes import spec as codes
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Plant, Rules, Superframe
from fbc.model.source import Origin, Position
from fbc.model.wording import counted, duration_text
from fbc.platforms.limits import nearest_lengths, slot_time_offers
from fbc.platforms.platform import Platform
from fbc.platforms.rt_wifi import radio
from fbc.platforms.rt_wifi.target import DriverHeaders

_SLOT_TIMES_NS = (256_000, 512_000)
_BEACON_INTERVAL_NS = 102_400_000
_BEACON_LEAD_NS = 1_024_000
"""The hardware releases a beacon this long before it is due, without listening first."""
_STATIONS_PER_RADIO = 255
"""A station's index is one byte, and 0xFF means the access point."""
_QUEUE_DEPTH = 507
"""The driver's ATH_MAX_QDEPTH. Beyond it, a traffic class stops for every station."""
_MAC_BYTES = 6


class RtWifi(Platform):
    """RT-WiFi's rules for the planner, and its checks of a spec."""

    name = "rt-wifi"
    rules = Rules(
        shared_queues=True,
        upkeep=True,
        stations_per_radio=_STATIONS_PER_RADIO,
        beacon_interval_ns=_BEACON_INTERVAL_NS,
        queue_depth=_QUEUE_DEPTH,
        blind_copies=True,
    )
    targets = (DriverHeaders(),)
    channels = radio.CHANNELS
    slot_times_ns = _SLOT_TIMES_NS

    def allows_slots(self, slots: int, slot_time_ns: int | None) -> bool:
        """Whether beacons fall on the same slots in every superframe, and leave some free."""
        if slot_time_ns is None or slot_time_ns not in _SLOT_TIMES_NS:
            return False
        length = slots * slot_time_ns
        return length > _BEACON_LEAD_NS and (
            _BEACON_INTERVAL_NS % length == 0 or length % _BEACON_INTERVAL_NS == 0
        )

    def reserved_slots(self, slots: int, slot_time_ns: int | None) -> tuple[int, ...]:
        """Lists the slots that a beacon may overlap."""
        if slot_time_ns is None or not self.allows_slots(slots, slot_time_ns):
            return ()
        spacing = min(slots, _BEACON_INTERVAL_NS // slot_time_ns)
        lead = _BEACON_LEAD_NS // slot_time_ns
        return tuple(
            slot for due in range(spacing, slots + 1, spacing) for slot in range(due - lead, due)
        )

    def check_superframe(self, superframe: Superframe, origin: Origin) -> Iterator[Diagnostic]:
        slots, slot_time = superframe.slots, superframe.slot_time_ns
        if slot_time is None:
            yield _refusal(
                "rt-wifi needs `superframe.slot_time`",
                origin.of("superframe"),
                f"add {self._slot_times(slots)}",
            )
        elif slot_time not in _SLOT_TIMES_NS:
            yield _refusal(
                f"rt-wifi has slots of 256us or 512us, not {duration_text(slot_time)}",
                origin.of("superframe.slot_time"),
                f"write {self._slot_times(slots)}; the driver keeps no other length in step",
            )
        elif not self.allows_slots(slots, slot_time):
            yield self._wrong_length(slots, slot_time, origin.of("superframe.slots"))

    def _slot_times(self, slots: int) -> str:
        """The slot times to offer, the longer first."""
        return slot_time_offers(self, slots, reversed(_SLOT_TIMES_NS))

    def _wrong_length(self, slots: int, slot_time: int, position: Position | None) -> Diagnostic:
        """Explains a superframe that does not suit the beacon, and offers the nearest that do."""
        nearest = nearest_lengths(self, slots, slot_time)
        interval = duration_text(_BEACON_INTERVAL_NS)
        fault = (
            "would be taken up by the beacon"
            if slots * slot_time <= _BEACON_LEAD_NS
            else f"neither divides rt-wifi's beacon interval of {interval} nor is a multiple of it"
        )
        return Diagnostic(
            codes.PLATFORM_RULE,
            f"a superframe of {counted(slots, 'slot')} "
            f"({duration_text(slots * slot_time)}) {fault}",
            position,
            hint="write " + " or ".join(f"`slots: {length}`" for length in nearest),
            data={"nearest": nearest},
        )

    def check_radio(self, plant: Plant) -> Iterator[Diagnostic]:
        yield from radio.check_channels(plant)
        if plant.superframe.slot_time_ns in _SLOT_TIMES_NS:
            yield from radio.check_fragment_at_any_rate(plant)

    def check_entries(self, plant: Plant) -> Iterator[Diagnostic]:
        yield from _check_clock(plant)
        yield from _check_stations(plant)
        yield from _check_station_counts(plant)

    def warnings(self, plant: Plant) -> Iterator[Diagnostic]:
        yield from radio.overlapping_channels(plant)
        for station in plant.stations:
            if station.mac and (int(station.mac[:2], 16) & 1 or not station.mac.strip("0:")):
                yield Diagnostic(
                    codes.GROUP_ADDRESS,
                    f"{station.mac} cannot be the address of station '{station.name}'",
                    station.origin.of("mac"),
                    hint="a device's address is not all zeros, and its first byte is even",
                )
        served = {station.cell for station in plant.stations}
        for index, cell in enumerate(plant.cells):
            if cell.load and index not in served:
                yield Diagnostic(
                    codes.LOAD_WITHOUT_STATION,
                    f"cell '{cell.name}' has a load but no station, so it gets no rt-wifi tables",
                    cell.origin.of("load"),
                    hint="add its stations, or remove `load`",
                )


def _refusal(message: str, position: Position | None, hint: str) -> Diagnostic:
    return Diagnostic(codes.PLATFORM_RULE, message, position, hint)


def _check_clock(plant: Plant) -> Iterator[Diagnostic]:
    """Demands that a plant with neighbours say whether they share a clock."""
    cell = next((cell for cell in plant.cells if cell.neighbours), None)
    if cell and "interference.synchronised" not in plant.origin.values:
        yield _refusal(
            "an rt-wifi plant with neighbours must say whether its access points share a clock",
            plant.origin.values.get("interference") or cell.origin.of("neighbours"),
            "under `interference`, write `synchronised: false` for the stock driver (neighbours "
            "then share no channel), or `synchronised: true` if you keep their clocks in step",
        )


def _check_stations(plant: Plant) -> Iterator[Diagnostic]:
    """Demands that each station have an address of 6 bytes."""
    for station in plant.stations:
        if "mac" not in station.origin.values:
            yield _refusal(
                f"station '{station.name}' has no `mac`, which rt-wifi needs",
                station.origin.entry,
                "add the device's own address: six pairs of hex digits, joined by colons",
            )
        if station.mac and len(station.mac.split(":")) != _MAC_BYTES:
            yield _refusal(
                f"station '{station.name}' has an address of 8 bytes, but rt-wifi's have 6",
                station.origin.of("mac"),
                "give the address of the device's Wi-Fi interface",
            )


def _check_station_counts(plant: Plant) -> Iterator[Diagnostic]:
    """Points at the first station that is one too many for its cell or its pinned channel."""
    channels = len(plant.superframe.channels)
    in_cell: Counter[int] = Counter()
    pinned: Counter[tuple[int, int]] = Counter()
    for station in plant.stations:
        cell = plant.cells[station.cell]
        radios = min(cell.radios or channels, channels)
        in_cell[station.cell] += 1
        if station.channel is not None:
            pinned[station.cell, station.channel] += 1
        if in_cell[station.cell] == radios * _STATIONS_PER_RADIO + 1:
            where = f"cell '{cell.name}', which has {counted(radios, 'radio')}"
        elif station.channel is not None and (
            pinned[station.cell, station.channel] == _STATIONS_PER_RADIO + 1
        ):
            where = f"channel {station.channel} of cell '{cell.name}'"
        else:
            continue
        yield _refusal(
            f"an rt-wifi radio serves at most {_STATIONS_PER_RADIO} stations, "
            f"and '{station.name}' is one too many for {where}",
            station.origin.entry,
            "move stations to another cell or channel, or give the cell more channels",
        )
