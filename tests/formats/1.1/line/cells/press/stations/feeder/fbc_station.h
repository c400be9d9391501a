/* What one station does in each slot. Written by fbc: change the spec, not this file. */
#ifndef FBC_STATION_H
#define FBC_STATION_H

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
#define FBC_STATION_FLOW_COUNT 1
#define FBC_STATION_MAC_BYTES 6
#define FBC_STATION_NAME "feeder"
#define FBC_STATION_CRC32 0x65555b9eu

/* The flows also say when to sample, and how often to try. */
#define FBC_STATION_HAS_TIMING 1

#define FBC_SLEEP 0
#define FBC_SEND 1
#define FBC_RECEIVE 2

#define FBC_STATION_NO_FLOW 255 /* asleep, or sending the platform's upkeep */
#define FBC_STATION_FLOW_FEED_RATE 0

struct fbc_station_flow {
    FBC_TEXT(name, 10); /* UTF-8 */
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

struct fbc_station_slot {
    uint8_t action; /* FBC_SLEEP, FBC_SEND or FBC_RECEIVE */
    uint8_t channel; /* its number; 0 when asleep */
    uint8_t flow; /* an index into fbc_station_flows, or FBC_STATION_NO_FLOW */
};

#if defined(FBC_EXTERN_TABLES) || defined(FBC_DEFINE_TABLES)
FBC_EXTERN uint8_t fbc_station_mac[6];
FBC_EXTERN struct fbc_station_flow fbc_station_flows[1];
FBC_EXTERN struct fbc_station_slot fbc_station_table[FBC_SLOT_COUNT];
#endif

#if !defined(FBC_EXTERN_TABLES) || defined(FBC_DEFINE_TABLES)
/* Zeros if the spec gives no address. */
FBC_TABLE uint8_t fbc_station_mac[6] = {0x00, 0x00, 0x00, 0x00, 0x00, 0x00};

FBC_TABLE struct fbc_station_flow fbc_station_flows[] = {
    {"feed-rate", FBC_UPLINK, 1, 1, 1, 7, 40, 0, 0, 1, 0, 0},
};

FBC_TABLE struct fbc_station_slot fbc_station_table[FBC_SLOT_COUNT] = {
    /* 0 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 1 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 2 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 3 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 4 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 5 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 6 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 7 */ {FBC_SEND, 40, FBC_STATION_FLOW_FEED_RATE},
    /* 8 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 9 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 10 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 11 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 12 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 13 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 14 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 15 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 16 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 17 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 18 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 19 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 20 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 21 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 22 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 23 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 24 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 25 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 26 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 27 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 28 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 29 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 30 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 31 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 32 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 33 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 34 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 35 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 36 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 37 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 38 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 39 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
};
#endif

#elif defined(FBC_STATION_CRC32) && FBC_STATION_CRC32 != 0x65555b9eu
#error "this source file already includes another station's table"
#endif /* FBC_STATION_H */
