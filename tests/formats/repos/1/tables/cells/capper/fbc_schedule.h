/* The slot table of one base station. Written by fbc: change the spec, not this file. */
#ifndef FBC_SCHEDULE_H
#define FBC_SCHEDULE_H

#include <stdint.h>

#ifndef FBC_MAYBE_UNUSED
#if defined(__GNUC__) || defined(__clang__)
#define FBC_MAYBE_UNUSED __attribute__((unused))
#else
#define FBC_MAYBE_UNUSED
#endif
#endif

#define FBC_UPLINK 0
#define FBC_DOWNLINK 1

#define FBC_SLOT_COUNT 20
#define FBC_SLOT_TIME_NS 500000
#define FBC_FRAGMENT_BYTES 64
#define FBC_CHANNEL_COUNT 2
#define FBC_FLOW_COUNT 1
#define FBC_UPKEEP_COUNT 0
#define FBC_CELL_NAME "capper"
#define FBC_SCHEDULE_CRC32 0x55c61b5bu

/* An entry of fbc_slot_table is an index into fbc_flows, or one of these two. */
typedef uint8_t fbc_entry_t;
#define FBC_OWN 254 /* granted to this cell, but to no flow */
#define FBC_IDLE 255 /* not granted: stay silent */

#define FBC_FLOW_CAP_TORQUE 0

struct fbc_flow {
    const char *name; /* UTF-8 */
    const char *station; /* "" if the flow has none */
    uint8_t mac[6]; /* the station's; zeros if there is none */
    uint8_t direction; /* FBC_UPLINK or FBC_DOWNLINK */
    uint32_t fragments; /* grants in each superframe */
    uint32_t worst_delay; /* in slots */
};

/* An FBC_OWN grant in which a station, not the base station, may send. */
struct fbc_upkeep_grant {
    const char *station;
    uint8_t mac[6];
    uint16_t slot;
    uint8_t channel; /* its number */
};

FBC_MAYBE_UNUSED static const uint8_t fbc_channels[FBC_CHANNEL_COUNT] = {1, 6};

FBC_MAYBE_UNUSED static const struct fbc_flow fbc_flows[] = {
    {"cap-torque", "chuck", {0x00, 0x00, 0x00, 0x00, 0x00, 0x00}, FBC_UPLINK, 2, 21},
};

FBC_MAYBE_UNUSED static const struct fbc_upkeep_grant fbc_upkeep[] = {
    {"", {0, 0, 0, 0, 0, 0}, 0, 0}, /* not counted: C has no empty arrays */
};

FBC_MAYBE_UNUSED static const fbc_entry_t fbc_slot_table[FBC_SLOT_COUNT][FBC_CHANNEL_COUNT] = {
    /* 0 */ {FBC_IDLE, FBC_FLOW_CAP_TORQUE},
    /* 1 */ {FBC_IDLE, FBC_IDLE},
    /* 2 */ {FBC_IDLE, FBC_IDLE},
    /* 3 */ {FBC_IDLE, FBC_IDLE},
    /* 4 */ {FBC_IDLE, FBC_IDLE},
    /* 5 */ {FBC_IDLE, FBC_IDLE},
    /* 6 */ {FBC_IDLE, FBC_IDLE},
    /* 7 */ {FBC_IDLE, FBC_IDLE},
    /* 8 */ {FBC_IDLE, FBC_IDLE},
    /* 9 */ {FBC_IDLE, FBC_IDLE},
    /* 10 */ {FBC_IDLE, FBC_FLOW_CAP_TORQUE},
    /* 11 */ {FBC_IDLE, FBC_IDLE},
    /* 12 */ {FBC_IDLE, FBC_IDLE},
    /* 13 */ {FBC_IDLE, FBC_IDLE},
    /* 14 */ {FBC_IDLE, FBC_IDLE},
    /* 15 */ {FBC_IDLE, FBC_IDLE},
    /* 16 */ {FBC_IDLE, FBC_IDLE},
    /* 17 */ {FBC_IDLE, FBC_IDLE},
    /* 18 */ {FBC_IDLE, FBC_IDLE},
    /* 19 */ {FBC_IDLE, FBC_IDLE},
};

#endif /* FBC_SCHEDULE_H */
