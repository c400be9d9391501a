"""Codes for the commands themselves."""

from fbc.model.codes.code import Code

BAD_USAGE = Code(
    "bad-usage",
    "error",
    "The command line has an unknown, missing or contradictory argument.",
    "See the command's `--help`.",
)
BASELINE_MISSING = Code(
    "baseline-missing",
    "error",
    "The schedule that `baseline` names does not exist.",
    "Correct the path, or pass `--no-baseline` to plan afresh.",
)
STRICT = Code(
    "strict",
    "error",
    "There are warnings, and `--strict` makes them fail the command.",
    "Mend them, or list the codes that you accept under `options.ignore`.",
)
OUT_OF_DATE = Code(
    "out-of-date",
    "error",
    "The folder given to `--against` is not what the spec compiles to: files are stale, "
    "edited, missing or left over.",
    "Run the `fbc compile` command that the hint gives, and commit the result.",
)
FILE_EXISTS = Code(
    "file-exists",
    "error",
    "`fbc init`, `--report` or `--depfile` would overwrite a file that it must not.",
    "Choose another name.",
)
INTERNAL_ERROR = Code(
    "internal-error",
    "error",
    "A bug in fbc (exit 70).",
    "Report it, with the spec and the traceback.",
)
