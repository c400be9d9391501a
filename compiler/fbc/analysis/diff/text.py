"""Words for a difference between schedules, for a terminal or a pull request."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from fbc.analysis.diff.changes import Changes
from fbc.analysis.diff.clocks import Outage
from fbc.analysis.diff.devices import DeviceChange
from fbc.analysis.diff.flow_text import flow_lines
from fbc.analysis.diff.loops import LoopSwitch
from fbc.analysis.diff.rollout import Hazard, Move, RolloutStep
from fbc.analysis.diff.routes import RouteChange
from fbc.model.plant import Superframe
from fbc.model.wording import counted, listed

_TAGS = {"added": " (new)", "changed": "", "removed": " (switch off)"}


class DiffWriter:
    """Writes one outline in two styles, which differ in headings and in how names are set."""

    def __init__(self, changes: Changes, old: Superframe, new: Superframe, markdown: bool) -> None:
        self._changes, self._old, self._new, self._markdown = changes, old, new, markdown
        self._quote: Callable[[str], str] = _code_span if markdown else str
        self._devices: dict[str, dict[str | None, DeviceChange]] = defaultdict(dict)
        for device in changes.devices:
            if device.needs_firmware:
                self._devices[device.cell][device.station] = device
        self._destinations = {
            (move.source, move.old_name): move.target
            for move in changes.moves
            if move.old_name == move.new_name
        }
        self._entering: dict[str, list[str]] = defaultdict(list)
        self._leaving: dict[str, list[str]] = defaultdict(list)
        for route in changes.routes:
            for cell in route.gained:
                self._entering[cell].append(route.name)
            for cell in route.lost:
                self._leaving[cell].append(route.name)

    def lines(self) -> list[str]:
        """Returns the headline, and each section that has anything to say."""
        flows = flow_lines(self._changes.flows, self._old, self._new, self._quote)
        sections = {
            "Superframe": [f"- {line}" for line in self._superframe()],
            "Flows": [f"- {line}" for line in flows],
            "Stations that move": [f"- {self._move(move)}" for move in self._changes.moves],
            "Routes": [f"- {self._route(route)}" for route in self._changes.routes],
            "New tables": list(self._what_changes(needs_firmware=True)),
            "New notes, same tables": list(self._what_changes(needs_firmware=False)),
            "Rollout, in a safe order": list(self._rollout()),
            "No order avoids these": [f"- {self._hazard(one)}" for one in self._changes.hazards],
        }
        lines = [self._headline()]
        for title, items in sections.items():
            if items and self._markdown:
                lines += ["", f"### {title}", "", *items]
            elif items:
                lines += ["", title, *(f"  {item}" for item in items)]
        return lines

    def _headline(self) -> str:
        """Counts the devices to flash, to switch off, and with only new notes."""
        devices = self._changes.devices
        running = [device for device in devices if device.change != "removed"]
        groups = {
            "New firmware for": [device for device in running if device.needs_firmware],
            "Switch off": [
                device
                for device in devices
                if device.change == "removed"
                and (device.cell, device.station) not in self._destinations
            ],
            "New notes for": [device for device in running if not device.needs_firmware],
        }
        sentences = [f"{action} {_census(some)}." for action, some in groups.items() if some]
        return " ".join(
            sentences if self._devices else ["No device needs new firmware.", *sentences]
        )

    def _superframe(self) -> Iterator[str]:
        for field in Superframe.__dataclass_fields__:
            old, new = getattr(self._old, field), getattr(self._new, field)
            if old != new:
                yield f"{self._quote(field)}: {_setting(old)} -> {_setting(new)}"
        if set(self._new.channels) - set(self._old.channels):
            yield (
                "the order below assumes that no new channel overlaps an old one, "
                "except between Wi-Fi access points on 2.4 GHz"
            )

    def _move(self, move: Move) -> str:
        renamed = "" if move.old_name == move.new_name else f", as {self._quote(move.new_name)}"
        source, target = self._quote(move.source), self._quote(move.target)
        return f"{self._quote(move.old_name)}: from {source} to {target}{renamed}"

    def _route(self, route: RouteChange) -> str:
        changes = [
            f"{verb} {_all_listed([self._quote(cell) for cell in cells])}"
            for verb, cells in (("gains", route.gained), ("loses", route.lost))
            if cells
        ]
        return f"{self._quote(route.name)}: {'; '.join(changes)}"

    def _what_changes(self, *, needs_firmware: bool) -> Iterator[str]:
        """A line for the base stations, and one for the stations, that change in the same way."""
        alike = defaultdict(list)
        for device in self._changes.devices:
            if device.fields and device.needs_firmware == needs_firmware:
                noun = "cell" if device.station is None else "station"
                alike[noun, device.fields].append(self._quote(device.station or device.cell))
        for (noun, fields), names in sorted(alike.items()):
            what = ", ".join(map(self._quote, fields))
            yield f"- {noun}{'s' * (len(names) > 1)} {_all_listed(names)}: {what}"

    def _rollout(self) -> Iterator[str]:
        for number, step in enumerate(self._changes.rollout, 1):
            yield f"{number}. {self._step(step)}"
            indent = " " * len(f"{number}. ")
            for line in (
                *map(self._loop, step.loops),
                *self._crossings(step, self._leaving, "first keep out of"),
                *self._radios(step),
                *self._stations(step),
                *self._crossings(step, self._entering, "then let into"),
                *self._outage(step.outage),
            ):
                yield f"{indent}- {line}"

    def _loop(self, loop: LoopSwitch) -> str:
        flows, cells = ([self._quote(name) for name in names] for names in (loop.flows, loop.cells))
        return (
            f"since the loop of {listed(flows, 4)} may break "
            f"while only some of {_all_listed(cells)} have their new tables"
        )

    def _radios(self, step: RolloutStep) -> Iterator[str]:
        """A line for the motes of each of a step's base stations."""
        for cell in step.cells:
            if (device := self._devices[cell].get(None)) and device.radios:
                whose = f" of {self._quote(cell)}" if len(step.cells) > 1 else ""
                folders = ", ".join(self._quote(f"radio{number}") for number in device.radios)
                yield f"mote{'s' * (len(device.radios) > 1)}{whose}: {folders}"

    def _outage(self, outage: Outage) -> Iterator[str]:
        if outage.cells:
            cells = _all_listed([self._quote(cell) for cell in outage.cells])
            then = "must all join again" if outage.rejoin else "may have to join again"
            cause = "the coordinator restarts" if outage.rejoin else "beacons stop meanwhile"
            yield f"{cause}: the motes of {cells} lose their clock, and {then}"

    def _crossings(
        self, step: RolloutStep, vehicles: Mapping[str, list[str]], action: str
    ) -> Iterator[str]:
        """A line for each of a step's cells that some vehicles gain, or lose."""
        for cell in step.cells:
            if cell in vehicles:
                yield f"{action} {self._quote(cell)}: {', '.join(map(self._quote, vehicles[cell]))}"

    def _stations(self, step: RolloutStep) -> Iterator[str]:
        """A line for the stations of each of a step's cells, and one for its vehicles.

        Those to switch off come first, since one of them may return under another name.
        """
        together = set(step.cells)
        for leaving in (True, False):
            lines = defaultdict(list)
            for cell in step.cells:
                whose = f" of {self._quote(cell)}" if len(step.cells) > 1 else ""
                stations = [
                    device
                    for name, device in self._devices[cell].items()
                    if name is not None
                    and (device.change == "removed") == leaving
                    and self._destinations.get((cell, name)) not in together
                ]
                for device in stations:
                    kind = ("vehicle", "") if device.cells else ("station", whose)
                    lines[kind].append(self._device(cell, device.station))
            for (noun, whose), names in lines.items():
                yield f"with {noun}{'s' * (len(names) > 1)}{whose}: {', '.join(names)}"

    def _step(self, step: RolloutStep) -> str:
        cells = _all_listed([self._device(cell, None) for cell in step.cells])
        text = f"cell {cells}" if len(step.cells) == 1 else f"switch together: cells {cells}"
        after = _all_listed([self._quote(cell) for cell in step.after])
        return f"{text}, only after {after}" if after else text

    def _device(self, cell: str, station: str | None) -> str:
        device = self._devices[cell].get(station)
        return self._quote(station or cell) + (_TAGS[device.change] if device else " (same table)")

    def _hazard(self, hazard: Hazard) -> str:
        cells = _all_listed([self._quote(cell) for cell in hazard.cells])
        if hazard.tables == "old":
            return (
                f"the old tables of {cells} collide under the new spec's interference: "
                "flash them before the plant changes"
            )
        return (
            f"the new tables of {cells} collide under the old spec's interference: "
            "flash them only once the plant has changed"
        )


def _census(devices: Sequence[DeviceChange]) -> str:
    """Counts devices in words, as `2 base stations and 1 station`."""
    kinds = Counter("base station" if device.station is None else "station" for device in devices)
    return listed([counted(count, noun) for noun, count in sorted(kinds.items())])


def _all_listed(names: Sequence[str]) -> str:
    return listed(names, most=len(names))


def _setting(value: int | tuple[int, ...] | None) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(str, value)) or "none"
    return "none" if value is None else str(value)


def _code_span(text: str) -> str:
    """Markdown in which no character is markup, a link or a mention."""
    text = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    padding = " " if text != text.strip("` ") else ""
    return f"{fence}{padding}{text}{padding}{fence}"
