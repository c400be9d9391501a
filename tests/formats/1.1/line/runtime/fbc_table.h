/* Reads the table.bin of any device. Written by fbc, and the same for every plant.
 *
 * It needs no heap and no C library, and keeps no state of its own. An image may lie at any
 * address, and must stay there unchanged for as long as its table is used.
 */
#ifndef FBC_TABLE_H
#define FBC_TABLE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A task's or a link's action. */
#define FBC_SLEEP 0
#define FBC_SEND 1
#define FBC_RECEIVE 2

/* What fbc_table_open returns. */
#define FBC_TABLE_OK 0
#define FBC_TABLE_NOT_AN_IMAGE 1
#define FBC_TABLE_UNKNOWN_VERSION 2
#define FBC_TABLE_WRONG_SIZE 3 /* cut short, or followed by bytes other than 0xFF */
#define FBC_TABLE_DAMAGED 4 /* its CRC is wrong */
#define FBC_TABLE_INCONSISTENT 5 /* its CRC is right, but it contradicts itself */

/* An open image. Its members are private. One that is all zeros has no radios, and sleeps. */
struct fbc_table {
    const uint8_t *image;
    uint8_t in_flash;
};

/* What one radio does in one slot. All zeros while it sleeps. */
struct fbc_task {
    uint8_t action; /* FBC_SLEEP, FBC_SEND or FBC_RECEIVE */
    uint16_t channel; /* its number */
    uint32_t flow; /* the CRC-32 of the flow's name; 0 in a grant with no flow */
    uint32_t station; /* on a base station, the CRC-32 of the station's name; else 0 */
    uint16_t link; /* for fbc_table_link, and to index your own queues */
    uint8_t moves; /* 1 if that station moves: stay silent unless you serve it now */
    uint8_t peer_bytes; /* 6 or 8; 0 if the spec gives the other end no address */
    uint8_t peer[8];
};

/* Whose table it is, and its superframe. What the spec leaves out is 0. */
struct fbc_device {
    uint64_t slot_time_ns;
    uint32_t fragment_bytes;
    uint32_t id; /* the CRC-32 of the cell's or the station's name */
    uint32_t checksum; /* FBC_SCHEDULE_CRC32 or FBC_STATION_CRC32 of the same table */
    uint8_t is_station;
};

struct fbc_radio {
    uint32_t clock_offset_us; /* how far an RT-WiFi access point shifts its clock */
    uint16_t channel; /* 0 on a station, which may change channel from task to task */
    uint8_t address_bytes; /* 6 or 8; 0 if the spec gives it no address */
    uint8_t address[8];
};

/* On TSCH: who gives the time, and how channels hop. Beacons go out on channel offset 0. */
struct fbc_hopping {
    uint16_t beacon_slot, parent_slot;
    uint8_t beacon[8]; /* the radio that sends the cell's beacon */
    uint8_t parent[8]; /* the radio that it listens to in turn; zeros on a coordinator or station */
    uint8_t channels[16]; /* the sequence, then zeros. A task's channel stands for its offset */
};

/* What grants are for: a flow, a station's upkeep, or the cell's own use. Times are in slots. */
struct fbc_link {
    uint32_t flow;
    uint32_t station;
    uint32_t worst_delay;
    /* These eight are 0 unless some flow of this device is timed, or has retries or a watchdog. */
    uint32_t timed; /* 1 if its loop releases message k in slot release + k * period */
    uint32_t release;
    uint32_t period; /* rounded up */
    uint32_t after; /* how many flows it waits for */
    uint32_t processing; /* from the arrival of the last of those until it is ready */
    uint32_t size; /* the fragments of a message */
    uint32_t retries; /* give a message up after size + retries tries */
    uint32_t watchdog; /* rounded down; 0 for none */
    uint8_t action;
    uint8_t moves;
};

/* Checks a whole image. Unless it returns FBC_TABLE_OK, which is 0, it leaves the table empty. */
int fbc_table_open(struct fbc_table *table, const void *image, size_t size);

#ifdef __AVR_HAVE_LPMX__
/* The same, for an image in the first 64 kB of an AVR's program memory. */
int fbc_table_open_flash(struct fbc_table *table, const void *image, size_t size);
#endif

unsigned fbc_table_slots(const struct fbc_table *table);
/* A station has 1, and a base station one for each channel that it uses. */
unsigned fbc_table_radios(const struct fbc_table *table);
unsigned fbc_table_links(const struct fbc_table *table);

/* A slot or a radio that the table does not have sleeps. */
struct fbc_task fbc_table_task(const struct fbc_table *table, unsigned slot, unsigned radio);

/* Each fills in its last argument and returns 0, or returns -1 if there is no such thing. */
int fbc_table_device(const struct fbc_table *table, struct fbc_device *device);
int fbc_table_hopping(const struct fbc_table *table, struct fbc_hopping *hopping);
int fbc_table_radio(const struct fbc_table *table, unsigned index, struct fbc_radio *radio);
int fbc_table_link(const struct fbc_table *table, unsigned index, struct fbc_link *link);

#ifdef __cplusplus
}
#endif

#endif /* FBC_TABLE_H */
