"""Projects a schedule onto each device: what it is told, and the checksum of that."""

from fbc.tables.checksums import cell_checksum, station_checksum
from fbc.tables.views import CellView, StationView, cell_views, station_views

__all__ = [
    "CellView",
    "StationView",
    "cell_checksum",
    "cell_views",
    "station_checksum",
    "station_views",
]
