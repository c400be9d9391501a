"""Codes for traffic that does not fit, or not all of it."""

from fbc.model.codes.code import Code

C1_VIOLATION = Code(
    "c1-violation",
    "error",
    "A group of cells that interfere needs more grants than the superframe has pairs.",
    "Shed the grants that the report names, make flows optional, or add channels.",
)
RING_OVERLOADED = Code(
    "ring-overloaded",
    "error",
    "An odd ring of cells needs more than it can get: at most half of them, rounded down, "
    "can use one pair.",
    "Shed load anywhere on the ring, make flows optional, or add channels.",
)
NO_SCHEDULE = Code(
    "no-schedule",
    "error",
    "No single group is overloaded, but a finished exact search shows that these cells "
    "cannot all be served.",
    "Shed load in the cells named, make flows optional, or add channels.",
)
STATION_OVERLOADED = Code(
    "station-overloaded",
    "error",
    "A station has one radio, and its required flows need more grants than there are slots.",
    "Send less, make a flow optional, or move a flow to another station.",
)
RADIOS_OVERLOADED = Code(
    "radios-overloaded",
    "error",
    "A cell needs more channels than its `radios` allows.",
    "Raise `radios`, pin fewer different channels, or shed load in that cell.",
)
CHANNEL_CONFLICT = Code(
    "channel-conflict",
    "error",
    "The load would fit if it could be split freely, but fixed stations, pinned channels, "
    "`radios` or `synchronised: false` tie it to channels that cannot carry it.",
    "Unpin a station, let it hop where the platform allows that, add a channel, "
    "or shed load in the cells named.",
)
DEADLINE_UNMET = Code(
    "deadline-unmet",
    "error",
    "A required flow's deadline cannot be met, alone or together with its neighbours'.",
    "Relax the deadline, send less at once, or make the flow optional.",
)
UNDECIDED = Code(
    "undecided",
    "error",
    "The search budget ran out with no schedule found and none proved impossible (exit 3).",
    "Raise `effort`, or ease the tightest spot that the message names.",
)
METHOD_TOO_SLOW = Code(
    "method-too-slow",
    "error",
    "The plant is too large for `exhaustive`, `dp` or `approx`.",
    "Use `admission: auto`.",
)
FLOW_REJECTED = Code(
    "flow-rejected",
    "warning",
    "An optional flow was not admitted.",
    "Run `fbc explain SPEC FLOW` to see what would admit it.",
)
BASELINE_COSTS_REWARD = Code(
    "baseline-costs-reward",
    "note",
    "Keeping the baseline's flows and grants earns less than a fresh plan would.",
    "Compile without the baseline when the plant can be flashed anew.",
)
LOOP_STRETCHED = Code(
    "loop-stretched",
    "warning",
    "To make room for an edit, a timed flow has another release, a longer delay or more jitter, "
    "though neither it nor a flow that it waits for was edited. It still meets its spec.",
    "Check that its machine can take that, or state the limits that it needs.",
)
TRIES_AT_ONCE = Code(
    "tries-at-once",
    "note",
    "A flow of several fragments, with retries and no station, has two grants in one slot. Its "
    "retries hold only if the sender learns of a loss before the next try, which it then cannot.",
    "Give the flow a station.",
)
BEACON_CLASH = Code(
    "beacon-clash",
    "warning",
    "Neighbours share a channel, and the beacon interval holds too few superframes to give "
    "each its own instant.",
    "Use a shorter superframe, or keep the neighbours on different channels.",
)
