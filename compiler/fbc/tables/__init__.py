"""Projects a schedule onto each device: what it is told, and the checksum of that."""

from fbc.tables.checksums import cell_checksum, station_checksum
from fbc.tables.timing import Timing, device_timings, timing_of
from fbc.tables.views import CellView, StationView, cell_views, station_views

__all__ = [
    "CellView",
    "StationView",
    "Timing",
    "cell_checksum",
    "cell_views",
    "device_timings",
    "station_checksum",
    "station_views",
    "timing_of",
]
