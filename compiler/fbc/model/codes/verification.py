"""Codes for a schedule that breaks a rule."""

from fbc.model.codes.code import Code

_RECOMPILE = "Compile the spec again, with this schedule as the baseline."

SUPERFRAME_MISMATCH = Code(
    "superframe-mismatch",
    "error",
    "The schedule's slots, channels, reserved slots, slot time or fragment size are not "
    "the spec's.",
    "Check that the two files belong together, or compile the spec again.",
)
CELL_MISMATCH = Code(
    "cell-mismatch",
    "error",
    "The schedule lacks a cell of the spec, has one that the spec lacks, or lists one twice.",
    _RECOMPILE,
)
GRANT_OUTSIDE = Code(
    "grant-outside",
    "error",
    "A grant lies beyond the superframe's slots, or on a channel that the spec does not list.",
    "Move the grant to a listed channel and a slot of the superframe, counting from 0.",
)
GRANT_RESERVED = Code(
    "grant-reserved",
    "error",
    "A grant lies in a slot that the spec or the platform reserves.",
    "Move the grant to another slot.",
)
GRANT_REPEATED = Code(
    "grant-repeated",
    "error",
    "A cell has two grants for one slot and channel.",
    "Move one of them to a free pair.",
)
GRANT_MISLABELLED = Code(
    "grant-mislabelled",
    "error",
    "A grant names a flow or station that is not in its cell, or a station or direction "
    "that is not its flow's.",
    "Give the grant the cell, station and direction that the spec gives its flow.",
)
ROUTE_MISMATCH = Code(
    "route-mismatch",
    "error",
    "A moving station does not have the same grants in every one of its cells.",
    "List each of its grants in all the cells of its route.",
)
COLLISION = Code(
    "collision",
    "error",
    "Two neighbours hold the same slot and channel, and not for the same moving station.",
    "Move one of the grants to a pair that no neighbour holds.",
)
CHANNEL_SHARED = Code(
    "channel-shared",
    "error",
    "Two neighbours have grants on one channel, in a plant with `synchronised: false`.",
    "Give the neighbours different channels.",
)
FLOW_UNSERVED = Code(
    "flow-unserved",
    "error",
    "A flow that is required, or that the schedule calls admitted, has no grants.",
    _RECOMPILE,
)
TOO_FEW_GRANTS = Code(
    "too-few-grants",
    "error",
    "A flow has fewer grants than its rate, its `retries` and its `spare` need.",
    "Give it the missing grants, or take all of an optional flow's away.",
)
DEADLINE_MISSED = Code(
    "deadline-missed",
    "error",
    "The worst delay that a flow's grants allow is longer than its deadline, than its watchdog "
    "allows, or than a timed flow's period.",
    "Space the grants more evenly, or add more.",
)
JITTER_EXCEEDED = Code(
    "jitter-exceeded",
    "error",
    "A timed flow's longest and shortest delays differ by more than its `jitter`.",
    "Put the last grant of every message equally far from its release.",
)
RELEASE_MISMATCH = Code(
    "release-mismatch",
    "error",
    "A loop's `release` is missing from the schedule, is not below its period, is not the one "
    "that the spec fixes, or differs between its flows.",
    "State one `release` for all the flows of the loop.",
)
RETRIES_MISMATCH = Code(
    "retries-mismatch",
    "error",
    "The schedule tells a sender another number of `retries` than the spec puts in force.",
    _RECOMPILE,
)
RELIABILITY_MISSED = Code(
    "reliability-missed",
    "error",
    "The `retries` in force do not reach a flow's `reliability`.",
    "State more `retries`, and report a bug in fbc, which should have raised them.",
)
BOUND_UNFOUNDED = Code(
    "bound-unfounded",
    "error",
    "A timed flow shares a queue, a loop spans cells with no common clock, or a sender of blind "
    "copies has retries for several fragments.",
    "Report a bug in fbc, which should have refused the spec.",
)
LOAD_UNSERVED = Code(
    "load-unserved",
    "error",
    "A cell has fewer grants of its own than its `load`.",
    "Add grants with no flow and no station to the cell.",
)
STATION_DOUBLE_BOOKED = Code(
    "station-double-booked",
    "error",
    "A station, which has one radio, has two grants in one slot.",
    "Move one of them to another slot.",
)
STATION_OFF_CHANNEL = Code(
    "station-off-channel",
    "error",
    "A fixed station has grants on several channels, or off the channel that it is pinned to.",
    "Put all its grants on one channel, or let it hop.",
)
STATION_MISTUNED = Code(
    "station-mistuned",
    "error",
    "The channel that the schedule states for a station is not the one that its grants use.",
    "Correct the station's `channel`, or move its grants.",
)
TOO_MANY_CHANNELS = Code(
    "too-many-channels",
    "error",
    "A cell's grants use more channels than its `radios`.",
    "Gather the grants on fewer channels.",
)
UPKEEP_MISSING = Code(
    "upkeep-missing",
    "error",
    "The platform needs an uplink grant for every station, and a grant of the cell's own on "
    "every channel with stations; one is missing.",
    "Add the grant that the message names.",
)
GRANT_WITHOUT_RADIO = Code(
    "grant-without-radio",
    "error",
    "A cell's own grant is on a channel with no stations, for which the platform builds no table.",
    "Move the grant to a channel that has stations.",
)
TOO_MANY_STATIONS = Code(
    "too-many-stations",
    "error",
    "More stations share one radio than the platform allows.",
    "Move stations to another channel or cell.",
)
BEACON_MISMATCH = Code(
    "beacon-mismatch",
    "error",
    "A cell's `radios` are not its channels with stations, or a clock offset is not a whole "
    "number of superframes below the beacon interval.",
    _RECOMPILE,
)
CLOCK_BROKEN = Code(
    "clock-broken",
    "error",
    "A cell has no usable `beacon_slot`, or `clock_from` does not join neighbours in one tree that "
    "the spec and the platform allow.",
    _RECOMPILE,
)
BEACON_COLLISION = Code(
    "beacon-collision",
    "error",
    "A device waits for a beacon in a slot in which another cell in earshot sends one.",
    _RECOMPILE,
)
MOTE_MISMATCH = Code(
    "mote-mismatch",
    "error",
    "A cell's `mac` is not the spec's, its `mote_channels` are not its channels with grants, or "
    "one mote sends flows with different `retries`.",
    _RECOMPILE,
)
QUEUE_LIMIT = Code(
    "queue-limit",
    "error",
    "A queue has more grants, or a sender can come to hold more frames, than the platform allows.",
    "Use a shorter superframe, or send large messages in smaller parts.",
)
QUEUE_OVERFLOW = Code(
    "queue-overflow",
    "error",
    "A radio's downlink queues can together hold more frames than its driver does, and a downlink "
    "flow on that radio has a deadline.",
    "Send large messages in smaller parts, or pin their stations to another channel.",
)
QUEUE_STALL = Code(
    "queue-stall",
    "note",
    "As `queue-overflow`, on a radio without a downlink deadline. Its downlink flows can take "
    "longer than their `worst_delay`.",
    "Send large messages in smaller parts, or pin their stations to another channel.",
)
STALE_CLAIM = Code(
    "stale-claim",
    "warning",
    "A figure in the schedule, such as a delay or the reward, is left out, or is not what the "
    "spec and the grants give.",
    _RECOMPILE,
)
BOUND_EXCEEDED = Code(
    "bound-exceeded",
    "error",
    "The simulator saw a longer delay, a larger backlog, more jitter or an earlier watchdog trip "
    "than the schedule states.",
    "Compile the spec again; if the schedule was not edited, report a bug in fbc.",
)
