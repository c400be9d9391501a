"""What each cell could earn at each load, were it alone.

A profile never overstates what a choice needs, so the best over all profiles bounds any schedule.
"""

from collections.abc import Iterable
from functools import cached_property, lru_cache

from fbc.planner.admission.profiles import RewardProfile, combine
from fbc.planner.admission.queue_profiles import queue_profile
from fbc.planner.instance.instance import Instance


class CellProfiles:
    """One cell's reward profiles: as a whole, and split by what is tied to a channel."""

    def __init__(self, instance: Instance, cell: int) -> None:
        self._instance, self._cell = instance, cell
        self._slots = instance.frame.usable_slots
        self._limit = instance.cells[cell].radios * self._slots
        self._by_station: dict[int | None, list[RewardProfile]] = {}
        for queue, flows in instance.candidate_queues(cell).items():
            profile = queue_profile(instance, cell, queue, flows)
            self._by_station.setdefault(queue.station, []).append(profile)

    @cached_property
    def stations(self) -> dict[int, RewardProfile]:
        """The profile of each fixed station with anything to send."""
        return {
            station: combine(profiles, self._slots)
            for station, profiles in self._by_station.items()
            if station is not None and self._instance.is_fixed(station)
        }

    @cached_property
    def floating(self) -> RewardProfile:
        """The profile of all the flows that may use any channel."""
        return self._combined(n for n in self._by_station if not self._instance.is_fixed(n))

    @cached_property
    def total(self) -> RewardProfile:
        """The profile of the whole cell, its own grants included."""
        own_grants, queues = self._instance.own_grants, self._combined(self._by_station)
        if own_grants(self._cell, queues.loads[-1]):
            queues = queues.recounted(lambda load: load + own_grants(self._cell, load))
        return queues.up_to(self._limit)

    @cached_property
    def in_colours(self) -> RewardProfile:
        """The same, with loads counted in colours."""
        instance, least = self._instance, self._instance.required_colours[self._cell]
        if instance.synchronised:
            return self.total
        return self.total.recounted(lambda load: max(least, instance.in_colours(load)))

    def _combined(self, stations: Iterable[int | None]) -> RewardProfile:
        parts = []
        for station in stations:
            profiles = self._by_station[station]
            most = sum(profile.loads[-1] for profile in profiles)
            one_radio_binds = station is not None and most > self._slots
            parts += [combine(profiles, self._slots)] if one_radio_binds else profiles
        return combine(parts, self._limit)


@lru_cache(maxsize=2)
def cell_profiles(instance: Instance) -> list[CellProfiles]:
    """The profiles of every cell, which one strategy after another asks for."""
    return [CellProfiles(instance, cell) for cell in instance.vertices]
