"""The process's way in and out: whatever happens, it ends in one of the documented exit codes."""

import atexit
import gc
import os
import re
import sys
import traceback
from collections.abc import Sequence
from itertools import pairwise

import typer

import fbc
from fbc.cli.app import make_app
from fbc.cli.outcome import MACHINE_FORMATS, show
from fbc.cli.streams import prepare_streams, print_error

_INTERRUPTED = 130
_BUG = 70
_ALLOCATIONS_PER_COLLECTION = 1_000_000


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs the command line, and returns its exit code."""
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    prepare_streams()
    _tune_for_one_short_run()
    try:
        _refuse_empty(arguments)
        command = typer.main.get_command(make_app())
        return int(command.main(arguments, prog_name="fbc", standalone_mode=False) or 0)
    except (KeyboardInterrupt, typer.Abort):
        return _INTERRUPTED
    except typer.TyperException as error:
        _report_usage(error, _format_asked_for(arguments))
        return fbc.InputError.exit_code
    except Exception as error:
        _report_bug(error, _format_asked_for(arguments))
        return _BUG


def _tune_for_one_short_run() -> None:
    # A plant is many small objects and hardly any cycles: look for those seldom, and not at exit.
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    atexit.register(gc.freeze)
    # numpy would start a pool of threads for linear algebra that fbc never does.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def _refuse_empty(arguments: Sequence[str]) -> None:
    """Refuses an empty argument.

    An empty path would mean the working folder, which nobody who forgot a variable wants.
    """
    if any(not word or re.fullmatch(r"--[\w-]+=", word) for word in arguments):
        raise typer.BadParameter("an argument is empty; is a shell variable unset?")


def _format_asked_for(arguments: Sequence[str]) -> str:
    """Finds `--format` among arguments that could not be parsed.

    A command that never ran cannot tell, and whoever asked for JSON must still get it.
    """
    words = [word for argument in arguments for word in argument.split("=", 1)]
    asked = [value for flag, value in pairwise(words) if flag == "--format"]
    return asked[-1] if asked and asked[-1] in MACHINE_FORMATS else "text"


def _report_usage(error: typer.TyperException, style: str) -> None:
    message, context = error.format_message(), getattr(error, "ctx", None)
    if message.startswith("Usage:"):
        print_error(f"{message}\n")
        return
    hint = f"see `{context.command_path if context else 'fbc'} --help`"
    show([fbc.Diagnostic(fbc.CODES["bad-usage"], message, hint=hint)], style)


def _report_bug(error: Exception, style: str) -> None:
    print_error("".join(traceback.format_exception(error)))
    message = f"fbc {fbc.__version__} has a bug: {type(error).__name__}"
    hint = "please report it, with the spec and the traceback"
    show([fbc.Diagnostic(fbc.CODES["internal-error"], message, hint=hint)], style)
