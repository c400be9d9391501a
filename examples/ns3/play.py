"""Plays a plant's table images on ns-3's Wi-Fi PHY. Exits with 1 if a frame is lost or is late."""

import argparse
import hashlib
import json
import subprocess
import sys
from pathlib import Path

from scenery import Scenery
from verdict import Verdict

import fbc

HERE = Path(__file__).resolve().parent
# Debian's pkg-config file for ns-3 is damaged, so these are named one by one.
LIBRARIES = [f"-lns3-{name}" for name in ("wifi", "network", "propagation", "mobility", "core")]


class UnplayableError(Exception):
    """The run cannot be made."""


def parse_arguments():
    """Reads the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("spec", type=Path, help="a plant with positions and a `radio`")
    add("--reach", type=above_zero(float), help="how far a frame really carries (default: `range`)")
    add("--fragment", type=above_zero(int), metavar="BYTES", help="send fragments of another size")
    add("--drop", type=chance, default=0, help="drop this share of frames, as in 5%% or 0.05")
    add("--superframes", type=above_zero(int), default=50, help="how many to play (default: 50)")
    add("--seed", type=above_zero(int), default=1, help="for places, releases and drops")
    add("--tables", type=Path, metavar="FOLDER", help="play these images, and not fresh ones")
    add("--build", type=Path, default=Path("build/ns3"), metavar="FOLDER", help="where to compile")
    return parser.parse_args()


def above_zero(kind):
    """Makes a reader of a positive `int` or `float`."""

    def number(text):
        if not 0 < kind(text) < 2**32:
            raise argparse.ArgumentTypeError(f"{text} must be above 0, and below 2^32")
        return kind(text)

    return number


def chance(text):
    """Reads 5% or 0.05."""
    value = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    if not 0 <= value <= 1:
        raise argparse.ArgumentTypeError(f"{text} is not between 0 and 100%")
    return value


def network_program(runtime, folder):
    """Compiles network.cc with the reader that fbc wrote, unless that was done before."""
    sources = [HERE / "network.cc", runtime / "fbc_table.c"]
    headers = [*sorted(HERE.glob("*.h")), runtime / "fbc_table.h"]
    texts = (file.read_bytes() for file in (*sources, *headers))
    program = folder.resolve() / f"network-{hashlib.sha256(b''.join(texts)).hexdigest()[:12]}"
    if not program.exists():
        folder.mkdir(parents=True, exist_ok=True)
        command = ["g++", "-std=c++17", f"-I{runtime}", *sources, *LIBRARIES, "-o", program]
        if subprocess.run(command).returncode:
            raise UnplayableError("network.cc did not compile; it needs Debian 12's libns3-dev")
    return program


def play(options):
    """Compiles the spec and the network, and runs the one on the other."""
    tables = options.tables or options.build / "tables"
    if options.tables:
        build = fbc.check_spec(options.spec)
    else:
        build = fbc.compile_spec(options.spec, tables, settings=fbc.Settings(targets=["image"]))
    plant = json.loads((tables / "schedule.json").read_bytes())
    if build.site["radio"] is None:
        raise UnplayableError("the spec needs a `radio` with `phy` and `bitrate`")
    if not (tables / "runtime").is_dir():
        raise UnplayableError(f"{tables} has no images; compile it with `--target image`")
    for cell in plant["cells"]:
        if cell["position"] is None or cell["name"] not in build.site["radii"]:
            raise UnplayableError(f"cell {cell['name']} needs a `position` in the spec")

    scenery = Scenery(plant, build.site, options)
    script = "".join(" ".join(map(str, line)) + "\n" for line in scenery.script())
    program = network_program(tables / "runtime", options.build)
    done = subprocess.run([program], input=script.encode(), stdout=subprocess.PIPE, cwd=tables)
    if done.returncode:
        raise UnplayableError("the network did not run to its end")
    return Verdict(scenery, done.stdout.decode())


def main():
    """Returns the exit code."""
    try:
        verdict = play(parse_arguments())
    except (fbc.FbcError, UnplayableError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    print(*verdict.lines(), sep="\n")
    return 1 if verdict.faults else 0


if __name__ == "__main__":
    sys.exit(main())
