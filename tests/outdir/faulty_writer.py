"""A process that writes a version of a folder, and meets a real fault on the way."""

import os
import resource
import signal
import sys
from pathlib import Path

from fbc.model.diagnostics import InputError
from fbc.outdir import write_folder


def version(number):
    """Each has a cell that the others lack, and one file that all have alike."""
    files = {f"cells/{cell}/table.h": f"{number} {cell}\n" * 200 for cell in ("a", "b", number)}
    files |= {"schedule.json": f"{number}\n", "cells/a/same.h": "same\n"}
    return {path: text.encode() for path, text in files.items()}


def in_child(work):
    """Starts `work` in a forked process, which exits with 2 on an InputError."""
    if pid := os.fork():
        return pid
    status = 70
    try:
        work()
        status = 0
    except InputError:
        status = 2
    except KeyboardInterrupt:
        status = 130
    finally:
        os._exit(status)


def exit_code(pid):
    return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])


def write_with_fault(folder: Path, files, step, fault):
    """Calls `fault` just before the writer's `step`th change to the file system."""

    def count(event, arguments):
        nonlocal step
        changes = event in ("os.rename", "os.mkdir", "os.rmdir", "os.remove")
        if changes or (event == "open" and arguments[2] & os.O_CREAT):
            step -= 1
            if step == -1:
                fault()

    def work():
        signal.signal(signal.SIGINT, signal.default_int_handler)
        sys.addaudithook(count)
        write_folder(folder, files)
        os._exit(0 if step >= 0 else 99)

    return exit_code(in_child(work))


def with_size_limit(limit, work):
    """As on a full disk, writes beyond `limit` bytes fail half-way."""

    def limited():
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))
        work()

    return exit_code(in_child(limited))
