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

#define FBC_SLOT_COUNT 40
#define FBC_SLOT_TIME_NS 500000
#define FBC_FRAGMENT_BYTES 250
#define FBC_CHANNEL_COUNT 4
#define FBC_FLOW_COUNT 3
#define FBC_UPKEEP_COUNT 0
#define FBC_CELL_NAME "marriage"
#define FBC_SCHEDULE_CRC32 0x02e7bd1bu

/* An entry of fbc_slot_table is an index into fbc_flows, or one of these two. */
typedef uint8_t fbc_entry_t;
#define FBC_OWN 254 /* granted to this cell, but to no flow */
#define FBC_IDLE 255 /* not granted: stay silent */

#define FBC_FLOW_MARRIAGE_ALIGNMENT 0
#define FBC_FLOW_MARRIAGE_GUARD 1
#define FBC_FLOW_MARRIAGE_LIFT 2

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

FBC_MAYBE_UNUSED static const uint8_t fbc_channels[FBC_CHANNEL_COUNT] = {36, 40, 44, 48};

FBC_MAYBE_UNUSED static const struct fbc_flow fbc_flows[] = {
    {"marriage-alignment", "", {0x00, 0x00, 0x00, 0x00, 0x00, 0x00}, FBC_UPLINK, 28, 44},
    {"marriage-guard", "", {0x00, 0x00, 0x00, 0x00, 0x00, 0x00}, FBC_UPLINK, 6, 8},
    {"marriage-lift", "", {0x00, 0x00, 0x00, 0x00, 0x00, 0x00}, FBC_DOWNLINK, 8, 6},
};

FBC_MAYBE_UNUSED static const struct fbc_upkeep_grant fbc_upkeep[] = {
    {"", {0, 0, 0, 0, 0, 0}, 0, 0}, /* not counted: C has no empty arrays */
};

FBC_MAYBE_UNUSED static const fbc_entry_t fbc_slot_table[FBC_SLOT_COUNT][FBC_CHANNEL_COUNT] = {
    /* 0 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_LIFT},
    /* 1 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_GUARD},
    /* 2 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 3 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 4 */ {FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT, FBC_OWN},
    /* 5 */ {FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_LIFT, FBC_IDLE},
    /* 6 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 7 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_GUARD},
    /* 8 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 9 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 10 */ {FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_LIFT, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 11 */ {FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT, FBC_IDLE},
    /* 12 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 13 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 14 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_GUARD},
    /* 15 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_LIFT},
    /* 16 */ {FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT, FBC_IDLE},
    /* 17 */ {FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT, FBC_IDLE},
    /* 18 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 19 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 20 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_LIFT},
    /* 21 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_GUARD},
    /* 22 */ {FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT, FBC_IDLE},
    /* 23 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 24 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 25 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_LIFT},
    /* 26 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 27 */ {FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_GUARD, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 28 */ {FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT, FBC_IDLE},
    /* 29 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 30 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_LIFT},
    /* 31 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 32 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 33 */ {FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT, FBC_OWN},
    /* 34 */ {FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_GUARD, FBC_IDLE},
    /* 35 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_LIFT},
    /* 36 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 37 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 38 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT},
    /* 39 */ {FBC_IDLE, FBC_IDLE, FBC_FLOW_MARRIAGE_ALIGNMENT, FBC_IDLE},
};

#endif /* FBC_SCHEDULE_H */
