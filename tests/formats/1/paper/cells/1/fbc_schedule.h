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

#define FBC_SLOT_COUNT 3
#define FBC_CHANNEL_COUNT 2
#define FBC_FLOW_COUNT 2
#define FBC_UPKEEP_COUNT 0
#define FBC_CELL_NAME "1"
#define FBC_SCHEDULE_CRC32 0x601eb0adu

/* An entry of fbc_slot_table is an index into fbc_flows, or one of these two. */
typedef uint8_t fbc_entry_t;
#define FBC_OWN 254 /* granted to this cell, but to no flow */
#define FBC_IDLE 255 /* not granted: stay silent */

#define FBC_FLOW_2 0
#define FBC_FLOW_3 1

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

FBC_MAYBE_UNUSED static const uint8_t fbc_channels[FBC_CHANNEL_COUNT] = {1, 2};

FBC_MAYBE_UNUSED static const struct fbc_flow fbc_flows[] = {
    {"2", "", {0x00, 0x00, 0x00, 0x00, 0x00, 0x00}, FBC_UPLINK, 3, 5},
    {"3", "", {0x00, 0x00, 0x00, 0x00, 0x00, 0x00}, FBC_UPLINK, 2, 6},
};

FBC_MAYBE_UNUSED static const struct fbc_upkeep_grant fbc_upkeep[] = {
    {"", {0, 0, 0, 0, 0, 0}, 0, 0}, /* not counted: C has no empty arrays */
};

FBC_MAYBE_UNUSED static const fbc_entry_t fbc_slot_table[FBC_SLOT_COUNT][FBC_CHANNEL_COUNT] = {
    /* 0 */ {FBC_FLOW_2, FBC_FLOW_2},
    /* 1 */ {FBC_FLOW_2, FBC_FLOW_3},
    /* 2 */ {FBC_FLOW_3, FBC_IDLE},
};

#endif /* FBC_SCHEDULE_H */
