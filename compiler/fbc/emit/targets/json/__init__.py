"""The target `json`."""

from fbc.emit.target import Target


class Json(Target):
    """A schedule.json for each base station, beside the plant's."""

    name = "json"
