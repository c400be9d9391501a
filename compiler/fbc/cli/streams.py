"""Standard output and error as they really are: closed, full, or unable to show a character."""

import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TextIO

import typer

import fbc
from fbc.cli.formats.escape import printable


def prepare_streams() -> None:
    """Makes standard output and error take any character, even if they are closed."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: PTH123, SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def print_lines(lines: Iterable[str]) -> None:
    """Prints for people, in the console's encoding. No name can act on a terminal or CI."""
    with _printing():
        sys.stdout.write("".join(f"{printable(line)}\n" for line in lines))


def print_data(text: str) -> None:
    """Prints for programs: UTF-8 with LF, whatever the console."""
    with _printing():
        sys.stdout.buffer.write(text.encode(errors="backslashreplace"))


def print_error(text: str) -> None:
    """Writes to standard error, if anybody is still reading it."""
    with tolerating_lost_stderr():
        sys.stderr.write(text)


@contextmanager
def tolerating_lost_stderr() -> Iterator[None]:
    """Lets a block go on if standard error cannot be written."""
    try:
        yield
        sys.stderr.flush()
    except OSError:
        _discard(sys.stderr)


@contextmanager
def _printing() -> Iterator[None]:
    try:
        yield
        sys.stdout.flush()
    except BrokenPipeError:
        _discard(sys.stdout)  # The reader has seen enough. The exit code still tells the verdict.
    except OSError as error:
        _discard(sys.stdout)
        print_error(f"error[output-failed]: cannot write to standard output: {error.strerror}\n")
        raise typer.Exit(fbc.InputError.exit_code) from None


def _discard(stream: TextIO) -> None:
    """Sends what is still buffered nowhere, or Python would fail on it again as it exits."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, stream.fileno())
    os.close(nowhere)
