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

/* Define FBC_ROM, as __flash for example, to keep the tables and their names out of RAM. */
#ifdef FBC_ROM
#define FBC_CONST const FBC_ROM
#define FBC_TEXT(member, bytes) char member[bytes]
#else
#define FBC_CONST const
#define FBC_TEXT(member, bytes) const char *member
#endif

/* For a single copy, define FBC_EXTERN_TABLES everywhere, and FBC_DEFINE_TABLES in one file. */
#ifdef FBC_DEFINE_TABLES
#define FBC_TABLE FBC_CONST
#else
#define FBC_TABLE FBC_MAYBE_UNUSED static FBC_CONST
#endif
#ifdef __cplusplus
#define FBC_EXTERN extern "C" FBC_CONST
#else
#define FBC_EXTERN extern FBC_CONST
#endif

#define FBC_UPLINK 0
#define FBC_DOWNLINK 1

#if defined(FBC_SLOT_COUNT) && FBC_SLOT_COUNT != 40
#error "this source file already includes a table of another superframe"
#endif
#define FBC_SLOT_COUNT 40
#define FBC_SLOT_TIME_NS 100000
/* A product with FBC_SLOT_TIME_NS soon overflows an int. These two have 64 bits. */
#define FBC_SLOT_START_NS(slot) ((uint64_t)(slot) * UINT64_C(100000))
#define FBC_SUPERFRAME_NS UINT64_C(4000000)
#define FBC_FRAGMENT_BYTES 48
#define FBC_CHANNEL_COUNT 3
#define FBC_RADIO_COUNT 1
#define FBC_FLOW_COUNT 6
#define FBC_UPKEEP_COUNT 0
#define FBC_MAC_BYTES 6
#define FBC_CELL_NAME "robot"
#define FBC_SCHEDULE_CRC32 0x35f7bea5u

/* The flows also say when to sample, and how often to try. */
#define FBC_HAS_TIMING 1

/* An entry of fbc_slot_table is an index into fbc_flows, or one of these two. */
typedef uint8_t fbc_entry_t;
#define FBC_OWN 254 /* granted to this cell, but to no flow */
#define FBC_IDLE 255 /* not granted: stay silent */

#define FBC_FLOW_AXIS_1_ANGLE 0
#define FBC_FLOW_AXIS_1_TORQUE 1
#define FBC_FLOW_AXIS_2_ANGLE 2
#define FBC_FLOW_AXIS_2_TORQUE 3
#define FBC_FLOW_AXIS_3_ANGLE 4
#define FBC_FLOW_AXIS_3_TORQUE 5

struct fbc_flow {
    FBC_TEXT(name, 14); /* UTF-8 */
    FBC_TEXT(station, 7); /* "" if the flow has none */
    uint8_t mac[6]; /* the station's; zeros if there is none */
    uint8_t direction; /* FBC_UPLINK or FBC_DOWNLINK */
    uint32_t fragments; /* grants in each superframe */
    uint32_t worst_delay; /* in slots */
    uint8_t timed; /* 1 if its application runs on the superframe's clock */
    uint32_t release; /* if timed: its loop starts in slot release + k * period */
    uint32_t period; /* in slots, rounded up */
    uint32_t after; /* how many flows it waits for */
    uint32_t processing; /* the slots that it may take once those have arrived */
    uint32_t size; /* the fragments of a message */
    uint32_t retries; /* give a message up after size + retries tries */
    uint32_t watchdog; /* stop after more slots than this without a message; 0 for none */
};

/* An FBC_OWN grant in which a station, not the base station, may send. */
struct fbc_upkeep_grant {
    FBC_TEXT(station, 7);
    uint8_t mac[6];
    uint16_t slot;
    uint8_t channel; /* its number */
};

#if defined(FBC_EXTERN_TABLES) || defined(FBC_DEFINE_TABLES)
FBC_EXTERN uint8_t fbc_channels[FBC_CHANNEL_COUNT];
FBC_EXTERN uint8_t fbc_radio_columns[FBC_RADIO_COUNT];
FBC_EXTERN struct fbc_flow fbc_flows[6];
FBC_EXTERN struct fbc_upkeep_grant fbc_upkeep[1];
FBC_EXTERN fbc_entry_t fbc_slot_table[FBC_SLOT_COUNT][FBC_CHANNEL_COUNT];
#endif

#if !defined(FBC_EXTERN_TABLES) || defined(FBC_DEFINE_TABLES)
FBC_TABLE uint8_t fbc_channels[FBC_CHANNEL_COUNT] = {36, 40, 44};

/* Each radio's index into fbc_channels, which is its column of fbc_slot_table. */
FBC_TABLE uint8_t fbc_radio_columns[FBC_RADIO_COUNT] = {1};

FBC_TABLE struct fbc_flow fbc_flows[] = {
    {"axis-1-angle", "axis-1", {0x00, 0x00, 0x00, 0x00, 0x00, 0x00}, FBC_UPLINK, 2, 1, 1, 10, 20, 0, 0, 1, 0, 0},
    {"axis-1-torque", "axis-1", {0x00, 0x00, 0x00, 0x00, 0x00, 0x00}, FBC_DOWNLINK, 2, 4, 1, 10, 20, 1, 2, 1, 0, 0},
    {"axis-2-angle", "axis-2", {0x00, 0x00, 0x00, 0x00, 0x00, 0x00}, FBC_UPLINK, 2, 1, 1, 15, 20, 0, 0, 1, 0, 0},
    {"axis-2-torque", "axis-2", {0x00, 0x00, 0x00, 0x00, 0x00, 0x00}, FBC_DOWNLINK, 2, 4, 1, 15, 20, 1, 2, 1, 0, 0},
    {"axis-3-angle", "axis-3", {0x00, 0x00, 0x00, 0x00, 0x00, 0x00}, FBC_UPLINK, 2, 1, 1, 16, 20, 0, 0, 1, 0, 0},
    {"axis-3-torque", "axis-3", {0x00, 0x00, 0x00, 0x00, 0x00, 0x00}, FBC_DOWNLINK, 2, 4, 1, 16, 20, 1, 2, 1, 0, 0},
};

FBC_TABLE struct fbc_upkeep_grant fbc_upkeep[] = {
    {"", {0}, 0, 0}, /* not counted: C has no empty arrays */
};

FBC_TABLE fbc_entry_t fbc_slot_table[FBC_SLOT_COUNT][FBC_CHANNEL_COUNT] = {
    /* 0 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 1 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 2 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 3 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 4 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 5 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 6 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 7 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 8 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 9 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 10 */ {FBC_IDLE, FBC_FLOW_AXIS_1_ANGLE, FBC_IDLE},
    /* 11 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 12 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 13 */ {FBC_IDLE, FBC_FLOW_AXIS_1_TORQUE, FBC_IDLE},
    /* 14 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 15 */ {FBC_IDLE, FBC_FLOW_AXIS_2_ANGLE, FBC_IDLE},
    /* 16 */ {FBC_IDLE, FBC_FLOW_AXIS_3_ANGLE, FBC_IDLE},
    /* 17 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 18 */ {FBC_IDLE, FBC_FLOW_AXIS_2_TORQUE, FBC_IDLE},
    /* 19 */ {FBC_IDLE, FBC_FLOW_AXIS_3_TORQUE, FBC_IDLE},
    /* 20 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 21 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 22 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 23 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 24 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 25 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 26 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 27 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 28 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 29 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 30 */ {FBC_IDLE, FBC_FLOW_AXIS_1_ANGLE, FBC_IDLE},
    /* 31 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 32 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 33 */ {FBC_IDLE, FBC_FLOW_AXIS_1_TORQUE, FBC_IDLE},
    /* 34 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 35 */ {FBC_IDLE, FBC_FLOW_AXIS_2_ANGLE, FBC_IDLE},
    /* 36 */ {FBC_IDLE, FBC_FLOW_AXIS_3_ANGLE, FBC_IDLE},
    /* 37 */ {FBC_IDLE, FBC_IDLE, FBC_IDLE},
    /* 38 */ {FBC_IDLE, FBC_FLOW_AXIS_2_TORQUE, FBC_IDLE},
    /* 39 */ {FBC_IDLE, FBC_FLOW_AXIS_3_TORQUE, FBC_IDLE},
};
#endif

#elif defined(FBC_SCHEDULE_CRC32) && FBC_SCHEDULE_CRC32 != 0x35f7bea5u
#error "this source file already includes another base station's table"
#endif /* FBC_SCHEDULE_H */
