"""The target `image`."""

from collections.abc import Iterator

from fbc.emit.editions import Edition
from fbc.emit.target import Target
from fbc.emit.targets.image.contents import device_images
from fbc.emit.targets.image.limits import misfits
from fbc.emit.targets.image.packing import image_bytes
from fbc.emit.templating.builtin_templates import builtin_text
from fbc.model.diagnostics import Diagnostic
from fbc.model.plant import Plant
from fbc.model.schedule import Schedule

_RUNTIME = "runtime"


class Images(Target):
    """A binary table for each base station and each station, and the C code that reads them."""

    name = "image"
    own_folders = (_RUNTIME,)

    def errors(self, plant: Plant, schedule: Schedule) -> list[Diagnostic]:
        return misfits(plant, (image for _, image in device_images(schedule)))

    def files(self, schedule: Schedule, edition: Edition) -> Iterator[tuple[str, bytes]]:
        for name in ("fbc_table.h", "fbc_table.c"):
            yield f"{_RUNTIME}/{name}", builtin_text(f"{self.name}/{name}", edition).encode()
        for directory, image in device_images(schedule):
            yield f"{directory}/table.bin", image_bytes(image)
