"""Codes for schedule files, templates and the output folder."""

from fbc.model.codes.code import Code

SCHEDULE_UNREADABLE = Code(
    "schedule-unreadable",
    "error",
    "A schedule file is missing, cannot be opened, or is not text in UTF-8, UTF-16 or UTF-32.",
    "Name a `schedule.json`, or the folder that `fbc compile` wrote.",
)
SCHEDULE_SYNTAX = Code(
    "schedule-syntax",
    "error",
    "A schedule file is not JSON, or holds what JSON readers disagree on, such as a repeated key.",
    "Mend the place shown, or restore the file from version control.",
)
SCHEDULE_INVALID = Code(
    "schedule-invalid",
    "error",
    "A field of a schedule file is missing or has the wrong kind of value.",
    "Correct the field, or restore the file from version control.",
)
SCHEDULE_TOO_NEW = Code(
    "schedule-too-new",
    "error",
    "A schedule file has a higher `format` than this fbc reads.",
    "Upgrade fbc.",
)
TEMPLATE_ERROR = Code(
    "template-error",
    "error",
    "One of your templates cannot be read or parsed, uses an undefined name, or fails as it runs.",
    "Mend the template at the line shown.",
)
TEMPLATE_MISPLACED = Code(
    "template-misplaced",
    "error",
    "The templates folder has nothing to render, a template is in a misnamed folder, or its "
    "output has no place of its own.",
    "Keep templates in `plant/`, `cell/`, `station/`, `node/` or `mote/`, under distinct, "
    "portable names.",
)
TEMPLATE_ALTERS_SCHEDULE = Code(
    "template-alters-schedule",
    "error",
    "Your `plant/schedule.json.j2` drops or changes a field of the verified schedule.",
    "Only add fields or change the layout, or give the template another name.",
)
TARGET_UNFIT = Code(
    "target-unfit",
    "error",
    "A target's files cannot express this schedule.",
    "Bring the value within the limit named, or leave that target out.",
)
MACROS_ALIKE = Code(
    "macros-alike",
    "note",
    "Two flows' macros in one C header are the same in their first 63 characters, which are all "
    "that C99 requires a compiler to tell apart.",
    "Rename a flow, so that the names differ within their first 46 characters.",
)
OUTPUT_BLOCKED = Code(
    "output-blocked",
    "error",
    "A link, file or folder that fbc did not write stands where its output belongs.",
    "Move it away, or choose another output folder.",
)
OUTPUT_FAILED = Code(
    "output-failed",
    "error",
    "The operating system refused to read or write the output, for lack of room or permission.",
    "Remove the cause that the message names, and run fbc again.",
)
