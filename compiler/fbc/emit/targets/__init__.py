"""The targets that every platform has, one folder each."""

from fbc.emit.target import Target
from fbc.emit.targets import c, html, image, json

GENERAL_TARGETS: list[Target] = [
    json.Json(),
    c.CHeaders(),
    html.Report(),
    image.Images(),
]
