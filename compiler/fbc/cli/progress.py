"""Says on standard error what a command is doing: in one line, or with `--verbose` in full."""

import logging
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread

from fbc.cli.formats.escape import printable
from fbc.cli.streams import print_error

_PATIENCE_SECONDS = 1.0
_REFRESH_SECONDS = 0.2


@contextmanager
def progress_line(verbose: bool = False) -> Iterator[Callable[[str], None]]:
    """Yields a callback for the current activity. Quick work and pipes see nothing of it."""
    if verbose:
        with _printing_the_log():
            yield lambda _: None
        return
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    ticker = _Ticker()
    ticker.start()
    try:
        yield ticker.tell
    finally:
        ticker.stop()


@contextmanager
def _printing_the_log() -> Iterator[None]:
    logger, handler = logging.getLogger("fbc"), _LogPrinter()
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.DEBUG)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


class _LogPrinter(logging.Handler):
    """Prints each record as one line, in which no name can act on a terminal or CI."""

    def emit(self, record: logging.LogRecord) -> None:
        print_error(f"{printable(record.getMessage())}\n")


class _Ticker(Thread):
    """Redraws the line from a thread, so that the seconds count on during one long step."""

    def __init__(self) -> None:
        super().__init__(daemon=True)
        self._activity = "working"
        self._finished = Event()

    def tell(self, activity: str) -> None:
        self._activity = activity

    def stop(self) -> None:
        self._finished.set()
        self.join()

    def run(self) -> None:
        began, width = time.monotonic(), 0
        while not self._finished.wait(_REFRESH_SECONDS if width else _PATIENCE_SECONDS):
            line = f"[{time.monotonic() - began:.0f}s] {printable(self._activity)}"
            line = line[: max(shutil.get_terminal_size().columns - 1, 1)]
            print_error(f"\r{line:{width}}")
            width = len(line)
        if width:
            print_error(f"\r{'':{width}}\r")
