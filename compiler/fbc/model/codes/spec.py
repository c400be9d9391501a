"""Codes for reading a spec."""

from fbc.model.codes.code import Code

UNREADABLE_FILE = Code(
    "unreadable-file",
    "error",
    "The spec, or a file that it names, is missing, is a folder or may not be read.",
    "Correct the path. An `include` or a `survey` is relative to the file that names it.",
)
NOT_TEXT = Code(
    "not-text",
    "error",
    "The file is a workbook, an archive or other binary data, or its encoding or its gzip is "
    "damaged.",
    "Save it as UTF-8 text; save a spreadsheet as CSV.",
)
EMPTY_SPEC = Code(
    "empty-spec",
    "error",
    "The spec holds nothing but blank lines and comments.",
    "Start from the spec that `fbc init` writes.",
)
YAML_SYNTAX = Code(
    "yaml-syntax",
    "error",
    "The file is not one well-formed YAML document, or uses a tag such as `!include`.",
    "Mend the marked place: indent with spaces, close brackets and quotes, and quote text "
    "that holds `: `.",
)
CSV_SYNTAX = Code(
    "csv-syntax",
    "error",
    "A CSV file has no header row, or a row would be lost or misread: it stands above the header "
    "or inside a quoted value, is not split like the header, or has more values than columns.",
    "Name the columns in the first row, close every quote, and quote values that hold the "
    "separator.",
)
INCLUDE_LOOP = Code(
    "include-loop",
    "error",
    "A file includes itself, directly or through others, or is included twice in one list.",
    "Remove one `include`.",
)
LIMIT_EXCEEDED = Code(
    "limit-exceeded",
    "error",
    "The spec is larger than fbc accepts in the respect that the message names.",
    "Look for a mistyped number or unit; otherwise split the plant.",
)
NEWER_FORMAT = Code(
    "newer-format",
    "error",
    "The spec's `format` is higher than this fbc reads.",
    "Upgrade fbc.",
)
DUPLICATE_KEY = Code(
    "duplicate-key",
    "error",
    "A key or a CSV column is given twice, so one of its values would be lost.",
    "Keep one, or join the two lists.",
)
UNKNOWN_KEY = Code(
    "unknown-key",
    "error",
    "A key is misspelt or in the wrong place, or a CSV column's name is close to a known one.",
    "Use the key suggested. Start keys and columns of your own with `x-`.",
)
MISSING_KEY = Code(
    "missing-key",
    "error",
    "A key is left out that is required, or that another needs, as `10ms` needs `slot_time`.",
    "Add the key.",
)
INVALID_VALUE = Code(
    "invalid-value",
    "error",
    "A value is empty, of the wrong kind or out of range.",
    "Write what the message says is allowed.",
)
AMBIGUOUS_VALUE = Code(
    "ambiguous-value",
    "error",
    "A value can be read in two ways, as `period: 10` can once `slot_time` is set.",
    "Write one of the two spellings offered.",
)
DUPLICATE_VALUE = Code(
    "duplicate-value",
    "error",
    "A channel is listed twice, or two stations have one MAC address.",
    "Change or remove one of them.",
)
DUPLICATE_NAME = Code(
    "duplicate-name",
    "error",
    "Two entries of one list have the same name.",
    "Rename one of them.",
)
FOLDER_CLASH = Code(
    "folder-clash",
    "error",
    "Two names would share an output folder on Windows and macOS, which ignore case.",
    "Rename one, so that they differ in more than case.",
)
UNKNOWN_NAME = Code(
    "unknown-name",
    "error",
    "An entry refers to a cell, station or channel that the spec does not have.",
    "Correct the name, or add what it refers to.",
)
CONTRADICTION = Code(
    "contradiction",
    "error",
    "Two values cannot both hold, such as a `hopping` station with a pinned `channel`.",
    "Change or remove one of them.",
)
UNSUITED_PERIOD = Code(
    "unsuited-period",
    "error",
    "A timed flow's period is not whole slots that divide the superframe, or a multiple of it.",
    "Use one of the periods, or of the superframe's lengths, that the hint gives.",
)
CIRCULAR_WAIT = Code(
    "circular-wait",
    "error",
    "A flow waits for itself through `after`, directly or by way of others.",
    "Give the flow that comes first in each period a `release` in place of its `after`.",
)
PLATFORM_RULE = Code(
    "platform-rule",
    "error",
    "The platform's radio stack cannot run the plant as it is described.",
    "Follow the hint, which gives what the platform allows.",
)
FRAME_TOO_LONG = Code(
    "frame-too-long",
    "error",
    "A fragment does not fit in one frame, or its frame and acknowledgement not in one slot.",
    "Use the `fragment_size`, `bitrate` or `slot_time` that the message gives.",
)
MIXED_UNITS = Code(
    "mixed-units",
    "error",
    "Some lengths have a unit, and others have none or one that fbc cannot convert.",
    "Give every length one of `mm`, `cm`, `m`, `km` and `ft`, in its value or its heading.",
)
ASSUMED_ENCODING = Code(
    "assumed-encoding",
    "warning",
    "A file is not UTF-8, and was read as Windows-1252.",
    "Check its accented letters, and save it as UTF-8.",
)
UNKNOWN_COLUMN = Code(
    "unknown-column",
    "warning",
    "A CSV file has a column that fbc does not read.",
    "Start its name with `x-` to pass it through to the output, or delete it.",
)
COMMENTED_ROW = Code(
    "commented-row",
    "warning",
    "A CSV row starts with `#` but is filled in like an entry, and was read as one.",
    "Delete the row to leave it out, or put the name in quotes to keep it.",
)
NO_INTERFERENCE = Code(
    "no-interference",
    "warning",
    "The plant has several cells and does not say which interfere, so all may send at once.",
    "State `hops`, `range`, `survey` or `neighbours`. If no cell hears another, write `hops: 0`.",
)
ISOLATED_CELL = Code(
    "isolated-cell",
    "warning",
    "A cell's position is out of `range` of every other, and it has no other neighbour.",
    "Check the position and the unit of `range`. If it is right, write `neighbours: []`.",
)
LOOSE_PIECE = Code(
    "loose-piece",
    "warning",
    "The cells' `joins` leave several pieces, and `hops` makes no neighbours across a gap.",
    "A cell with `joins` loses its link to the cell listed before, so name that one too.",
)
UNKNOWN_END = Code(
    "unknown-end",
    "warning",
    "A survey names something that is neither a cell nor a station, and its rows are skipped.",
    "Correct the name, or add it to the spec. Ignore this code if the survey covers other devices.",
)
UNSURVEYED_CELL = Code(
    "unsurveyed-cell",
    "warning",
    "No row of the survey names a cell or one of its stations, so it gives the cell no neighbours.",
    "Add its links. If it hears nobody, add a row with a blank signal.",
)
MIXED_DIMENSIONS = Code(
    "mixed-dimensions",
    "warning",
    "Some positions have two coordinates and some three. A missing third counts as 0.",
    "Give all the same number of coordinates, and write decimals with a point.",
)
OVERLAPPING_CHANNELS = Code(
    "overlapping-channels",
    "warning",
    "Two 2.4 GHz Wi-Fi channels are fewer than five apart, so they disturb each other.",
    "Use channels such as 1, 6 and 11, or the 5 GHz band.",
)
GROUP_ADDRESS = Code(
    "group-address",
    "warning",
    "A station's MAC is a multicast address or all zeros, which no Wi-Fi station can have.",
    "Copy the address from the device.",
)
LOAD_WITHOUT_STATION = Code(
    "load-without-station",
    "warning",
    "An rt-wifi cell has a `load` but no station, so it holds grants and gets no driver tables.",
    "Add the cell's stations, or remove its `load`.",
)
PARTIAL_HOPPING = Code(
    "partial-hopping",
    "note",
    "On `tsch`, the numbers of slots and of channels share a factor, so each link visits only "
    "some of the channels.",
    "Change either number by one.",
)
RARE_BEACONS = Code(
    "rare-beacons",
    "note",
    "On `tsch`, the superframe is so long that a mote which misses two beacons may lose its clock.",
    "Use a superframe of at most 4.16s. A period may be longer than the superframe.",
)
SEPARATE_CLOCKS = Code(
    "separate-clocks",
    "note",
    "On `tsch`, parts of the plant have no neighbours in each other, so each gets a coordinator.",
    "Make them neighbours if they can hear each other at all.",
)
UNLISTED_CELL = Code(
    "unlisted-cell",
    "note",
    "Cells list their `neighbours`, but one has none and is in no list, so it may always send.",
    "List its neighbours. If it has none, write `neighbours: []`.",
)
SUMMARY_ROW = Code(
    "summary-row",
    "note",
    "A row of a CSV file of cells looks like a total or a footer, and was read as a cell.",
    "Delete the row, unless it is a base station.",
)
SKIPPED_ROW = Code(
    "skipped-row",
    "note",
    "A row above a CSV file's header could be an entry, and was skipped as a title.",
    "Move the header to the top. If the row is a title, start it with `#`.",
)
ASSUMED_NUMBER = Code(
    "assumed-number",
    "note",
    "A number in a CSV file, such as `1,250`, can be read in two ways, and one was taken.",
    "Check the reading, and write numbers without thousands marks.",
)
UNKNOWN_UNIT = Code(
    "unknown-unit",
    "note",
    "A length's heading names no unit that fbc knows, so its numbers are taken as they are.",
    "Give `range` in the same unit, or convert the column to `mm`, `cm`, `m`, `km` or `ft`.",
)
SIGNAL_SCALE = Code(
    "signal-scale",
    "note",
    "A survey has a signal of 0dBm or more between two cells, or none that reaches `threshold`.",
    "Check that the signals and `threshold` are in dBm, with their minus signs.",
)
OTHER_BAND = Code(
    "other-band",
    "note",
    "On `generic`, a channel's number is not in the Wi-Fi band that `radio.phy` works in.",
    "Use 802.11g for channels 1 to 14, 802.11a for higher ones, or 802.11n for both.",
)
