"""Builds a program around c/console.h, and runs it here or on an emulated processor."""

import re
import subprocess
from typing import NamedTuple

from tests.emit.compilers import SOURCES, WARNINGS
from tests.tools import require


class Processor(NamedTuple):
    compiler: str
    """With its flags."""
    linking: tuple[str, ...] = ()
    emulator: str = ""


HOST = Processor("gcc -std=c99")
CORTEX_M0 = Processor(
    "arm-none-eabi-gcc -std=c99 -mcpu=cortex-m0 -mthumb -Os",
    ("-nostdlib", f"-T{SOURCES / 'microbit.ld'}"),
    "qemu-system-arm -M microbit -display none -serial none -monitor none -semihosting -kernel",
)
ATMEGA328P = Processor(
    "avr-gcc -std=gnu99 -mmcu=atmega328p -Os", (), "simavr -m atmega328p -f 16000000"
)


def output_of(command, *arguments, cwd=None):
    program, *flags = command.split()
    merged = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    done = subprocess.run([require(program), *flags, *arguments], cwd=cwd, timeout=120, **merged)
    assert done.returncode == 0, done.stdout
    return done.stdout


def rows_printed(processor, folder, *arguments):
    """Builds `folder`/program. Each row that it prints is a letter and its numbers."""
    program = folder / "program"
    flags = [*WARNINGS, f"-I{SOURCES}", f"-I{folder}", *processor.linking]
    output_of(processor.compiler, *flags, *arguments, "-o", program)
    if processor.emulator:
        shown = output_of(processor.emulator, program)
    else:
        shown = subprocess.run([program], capture_output=True, check=True, text=True).stdout
    rows = re.findall(r"([A-Z])((?: [0-9a-f]+)*);", shown)
    return [(letter, *(int(word, 16) for word in numbers.split())) for letter, numbers in rows]


def sizes_of(file):
    """The bytes of flash and of static RAM that an object file or a program takes."""
    text, data, zeroed = map(int, output_of("size", file).splitlines()[1].split()[:3])
    return text + data, data + zeroed
