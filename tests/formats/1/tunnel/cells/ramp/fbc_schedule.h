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

#define FBC_SLOT_COUNT 50
#define FBC_SLOT_TIME_NS 512000
#define FBC_FRAGMENT_BYTES 200
#define FBC_CHANNEL_COUNT 3
#define FBC_FLOW_COUNT 4
#define FBC_UPKEEP_COUNT 0
#define FBC_CELL_NAME "ramp"
#define FBC_SCHEDULE_CRC32 0xd15e8a3au

/* An entry of fbc_slot_table is an index into fbc_flows, or one of these two. */
typedef uint8_t fbc_entry_t;
#define FBC_OWN 254 /* granted to this cell, but to no flow */
#define FBC_IDLE 255 /* not granted: stay silent */

#define FBC_FLOW_FAN_SPEED 0
#define FBC_FLOW_FAN_VIBRATION 1
#define FBC_FLOW_TRUCK_2_DRIVE 2
#define FBC_FLOW_TRUCK_2_POSE 3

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

FBC_MAYBE_UNUSED static const uint8_t fbc_channels[FBC_CHANNEL_COUNT] = {1, 6, 11};

FBC_MAYBE_UNUSED static const struct fbc_flow fbc_flows[] = {
    {"fan-speed", "fan", {0x02, 0x00, 0x00, 0x00, 0x02, 0x01}, FBC_DOWNLINK, 1, 51},
    {"fan-vibration", "fan", {0x02, 0x00, 0x00, 0x00, 0x02, 0x01}, FBC_UPLINK, 4, 76},
    {"truck-2-drive", "truck-2", {0x02, 0x00, 0x00, 0x00, 0x02, 0x02}, FBC_DOWNLINK, 3, 18},
    {"truck-2-pose", "truck-2", {0x02, 0x00, 0x00, 0x00, 0x02, 0x02}, FBC_UPLINK, 2, 26},
};

FBC_MAYBE_UNUSED static const struct fbc_upkeep_grant fbc_upkeep[] = {
    {"", {0, 0, 0, 0, 0, 0}, 0, 0}, /* not counted: C has no empty arrays */
};

FBC_MAYBE_UNUSED static const fbc_entry_t fbc_slot_table[FBC_SLOT_COUNT][FBC_CHANNEL_COUNT] = {
    /* 0 */ {FBC_IDLE, FBC_FLOW_TRUCK_2_DRIVE, FBC_IDLE},
    /* 1 */ {FBC_IDLE, FBC_FLOW_TRUCK_2_POSE, FBC_IDLE},
    /* 2 */ {FBC_IDLE, FBC_FLOW_FAN_VIBRATION, FBC_IDLE},
    /* 3 */ {FBC_IDLE, FBC_FLOW_FAN_SPEED, FBC_IDLE},
    /* 4 */ {FBC_IDLE, FBC_OWN, FBC_IDLE},
    /* 5 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 6 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 7 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 8 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 9 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 10 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 11 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 12 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 13 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 14 */ {FBC_IDLE, FBC_FLOW_FAN_VIBRATION, FBC_IDLE},
    /* 15 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 16 */ {FBC_IDLE, FBC_FLOW_TRUCK_2_DRIVE, FBC_IDLE},
    /* 17 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 18 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 19 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 20 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 21 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 22 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 23 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 24 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 25 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 26 */ {FBC_IDLE, FBC_FLOW_TRUCK_2_POSE, FBC_IDLE},
    /* 27 */ {FBC_IDLE, FBC_FLOW_FAN_VIBRATION, FBC_IDLE},
    /* 28 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 29 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 30 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 31 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 32 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 33 */ {FBC_IDLE, FBC_FLOW_TRUCK_2_DRIVE, FBC_IDLE},
    /* 34 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 35 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 36 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 37 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 38 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 39 */ {FBC_IDLE, FBC_FLOW_FAN_VIBRATION, FBC_IDLE},
    /* 40 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 41 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 42 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 43 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 44 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 45 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 46 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 47 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 48 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 49 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
};

#endif /* FBC_SCHEDULE_H */
