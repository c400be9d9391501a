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

#define FBC_UPLINK 0
#define FBC_DOWNLINK 1

#define FBC_SLOT_COUNT 20
#define FBC_SLOT_TIME_NS 500000
#define FBC_FRAGMENT_BYTES 64
#define FBC_STATION_FLOW_COUNT 1
#define FBC_STATION_NAME "chuck"
#define FBC_STATION_CRC32 0xfa3b29f8u

#define FBC_SLEEP 0
#define FBC_SEND 1
#define FBC_RECEIVE 2

#define FBC_STATION_NO_FLOW 255 /* asleep, or sending the platform's upkeep */
#define FBC_STATION_FLOW_CAP_TORQUE 0

struct fbc_station_flow {
    const char *name; /* UTF-8 */
    uint8_t direction; /* FBC_UPLINK or FBC_DOWNLINK */
    uint32_t fragments; /* grants in each superframe */
    uint32_t worst_delay; /* in slots */
};

struct fbc_station_slot {
    uint8_t action; /* FBC_SLEEP, FBC_SEND or FBC_RECEIVE */
    uint8_t channel; /* its number; 0 when asleep */
    uint8_t flow; /* an index into fbc_station_flows, or FBC_STATION_NO_FLOW */
};

/* Zeros if the spec gives no address. */
FBC_MAYBE_UNUSED static const uint8_t fbc_station_mac[6] = {0x00, 0x00, 0x00, 0x00, 0x00, 0x00};

FBC_MAYBE_UNUSED static const struct fbc_station_flow fbc_station_flows[] = {
    {"cap-torque", FBC_UPLINK, 2, 21},
};

FBC_MAYBE_UNUSED static const struct fbc_station_slot fbc_station_table[FBC_SLOT_COUNT] = {
    /* 0 */ {FBC_SEND, 6, FBC_STATION_FLOW_CAP_TORQUE},
    /* 1 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 2 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 3 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 4 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 5 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 6 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 7 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 8 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 9 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 10 */ {FBC_SEND, 6, FBC_STATION_FLOW_CAP_TORQUE},
    /* 11 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 12 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 13 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 14 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 15 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 16 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 17 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 18 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
    /* 19 */ {FBC_SLEEP, 0, FBC_STATION_NO_FLOW},
};

#endif /* FBC_STATION_H */
