/* Reads the table.bin of any device. Written by fbc, and the same for every plant.
 *
 * On a small processor, a division, a switch, or a run of bytes to copy or clear can become a call
 * into a library. So there is none of the first two, and the third goes through `volatile`.
 */
#include "fbc_table.h"

#define MAGIC UINT32_C(0x54434246) /* "FBCT" */
#define VERSION 1
#define MOST_RADIOS 256

/* Where each field starts within its record. An image is a header, radios, links, grants and a
 * CRC. The header says how long the first three kinds of record are, so that they can grow. */
enum {
    HEADER_MAGIC = 0, HEADER_VERSION = 4, HEADER_OWN_BYTES = 5, HEADER_RADIO_BYTES = 6,
    HEADER_LINK_BYTES = 7, HEADER_LENGTH = 8, HEADER_CHECKSUM = 12, HEADER_ID = 16,
    HEADER_SLOT_TIME = 20, HEADER_FRAGMENT = 28, HEADER_SLOTS = 32, HEADER_RADIOS = 34,
    HEADER_LINKS = 36, HEADER_IS_STATION = 38, HEADER_BYTES = 39,
    HEADER_BEACON_SLOT = 39, HEADER_PARENT_SLOT = 41, HEADER_BEACON = 43, HEADER_PARENT = 51,
    HEADER_CHANNELS = 59, HEADER_BYTES_ON_TSCH = 75,

    RADIO_END = 0, RADIO_CHANNEL = 4, RADIO_CLOCK_OFFSET = 6, RADIO_ADDRESS_BYTES = 10,
    RADIO_ADDRESS = 11, RADIO_BYTES = 19,

    LINK_FLOW = 0, LINK_STATION = 4, LINK_ACTION = 8, LINK_MOVES = 9, LINK_PEER_BYTES = 10,
    LINK_PEER = 11, LINK_DELAY = 19, LINK_BYTES = 23,
    LINK_TIMED = 23, LINK_RELEASE = 27, LINK_PERIOD = 31, LINK_BYTES_WITH_TIMING = 55,

    GRANT_SLOT = 0, GRANT_CHANNEL = 2, GRANT_LINK = 4, GRANT_BYTES = 6,

    CRC_BYTES = 4
};

/* A place in an image. An AVR's flash has addresses of its own, which a 17th bit tells apart. */
#ifdef __AVR_HAVE_LPMX__
typedef uint32_t place;
#define IN_FLASH UINT32_C(0x10000)

static place start_of(const struct fbc_table *table)
{
    return (uintptr_t)table->image | (table->in_flash ? IN_FLASH : 0);
}

static uint8_t u8(place at)
{
    const uint8_t *pointer = (const uint8_t *)(uintptr_t)at;
    uint8_t byte;

    if (!(at & IN_FLASH))
        return *pointer;
    __asm__ __volatile__("lpm %0, Z" : "=r"(byte) : "z"(pointer));
    return byte;
}
#else
typedef const uint8_t *place;

static place start_of(const struct fbc_table *table)
{
    return table->image;
}

static uint8_t u8(place at)
{
    return *at;
}
#endif

static uint16_t u16(place at)
{
    return (uint16_t)(u8(at) | (unsigned)u8(at + 1) << 8);
}

static uint32_t u32(place at)
{
    uint32_t number = 0;
    unsigned byte = 4;

    while (byte--)
        number = number << 8 | u8(at + byte);
    return number;
}

/* Copies bytes or, from no place, clears them. */
static void copy(place from, volatile uint8_t *bytes, unsigned length)
{
    while (length--)
        bytes[length] = from ? u8(from + length) : 0;
}

/* How far into the image a record starts. No header can make these wrap in 32 bits. */
static uint32_t radio_offset(place image, uint32_t index)
{
    return u8(image + HEADER_OWN_BYTES) + index * u8(image + HEADER_RADIO_BYTES);
}

static uint32_t link_offset(place image, uint32_t index)
{
    return radio_offset(image, u16(image + HEADER_RADIOS)) + index * u8(image + HEADER_LINK_BYTES);
}

static uint32_t grant_offset(place image, uint32_t index)
{
    return link_offset(image, u16(image + HEADER_LINKS)) + index * GRANT_BYTES;
}

/* The number of grants that belong to the first so many radios. */
static uint32_t grants_before(place image, unsigned radio)
{
    return radio ? u32(image + radio_offset(image, radio - 1) + RADIO_END) : 0;
}

/* A field of a link's timing. It is 0 in an image whose links are too short to have it. */
static uint32_t timing(place image, place link, unsigned field)
{
    return u8(image + HEADER_LINK_BYTES) < field + 4 ? 0 : u32(link + field);
}

static uint32_t crc32_of(place at, size_t length)
{
    uint32_t crc = UINT32_C(0xFFFFFFFF);
    unsigned bit;

    while (length--) {
        crc ^= u8(at++);
        for (bit = 0; bit < 8; bit++)
            crc = crc & 1 ? crc >> 1 ^ UINT32_C(0xEDB88320) : crc >> 1;
    }
    return ~crc;
}

static int hops(place image)
{
    return u8(image + HEADER_OWN_BYTES) >= HEADER_BYTES_ON_TSCH && u8(image + HEADER_CHANNELS);
}

/* Of an address. */
static int is_length(place at)
{
    return u8(at) == 0 || u8(at) == 6 || u8(at) == 8;
}

/* Whether the records fill the image exactly, so that all further reads stay within it. */
static int header_agrees(place image, uint32_t crc_offset)
{
    unsigned radios = u16(image + HEADER_RADIOS), is_station = u8(image + HEADER_IS_STATION);
    unsigned slots = u16(image + HEADER_SLOTS);
    uint32_t grants;

    if (u8(image + HEADER_OWN_BYTES) < HEADER_BYTES || u8(image + HEADER_RADIO_BYTES) < RADIO_BYTES
        || u8(image + HEADER_LINK_BYTES) < LINK_BYTES || !slots
        || radios > MOST_RADIOS || (is_station && (is_station != 1 || radios != 1))
        || grant_offset(image, 0) > crc_offset)
        return 0;
    if (hops(image)
        && (u16(image + HEADER_BEACON_SLOT) >= slots || u16(image + HEADER_PARENT_SLOT) >= slots))
        return 0;
    grants = grants_before(image, radios);
    return grants >> 24 == 0 && grant_offset(image, grants) == crc_offset;
}

static int links_agree(place image)
{
    uint32_t previous = 0;
    unsigned index;

    for (index = 0; index < u16(image + HEADER_LINKS); index++) {
        place link = image + link_offset(image, index);
        uint32_t flow = u32(link + LINK_FLOW);
        unsigned action = u8(link + LINK_ACTION);
        uint32_t timed = timing(image, link, LINK_TIMED);

        if ((previous && flow <= previous) || (action != FBC_SEND && action != FBC_RECEIVE)
            || u8(link + LINK_MOVES) > 1 || !is_length(link + LINK_PEER_BYTES) || timed > 1
            || (timed && timing(image, link, LINK_RELEASE) >= timing(image, link, LINK_PERIOD)))
            return 0;
        previous = flow;
    }
    return 1;
}

static int radio_agrees(place image, unsigned index)
{
    place radio = image + radio_offset(image, index);
    uint32_t next = grants_before(image, index), end = u32(radio + RADIO_END);
    unsigned channel = u16(radio + RADIO_CHANNEL), earliest = 0;

    if (next > end || end > grants_before(image, u16(image + HEADER_RADIOS))
        || !is_length(radio + RADIO_ADDRESS_BYTES))
        return 0;
    while (index--)
        if (u16(image + radio_offset(image, index) + RADIO_CHANNEL) == channel)
            return 0;
    for (; next < end; next++) {
        place grant = image + grant_offset(image, next);
        unsigned slot = u16(grant + GRANT_SLOT);

        if (slot < earliest || slot >= u16(image + HEADER_SLOTS)
            || u16(grant + GRANT_LINK) >= u16(image + HEADER_LINKS)
            || (!u8(image + HEADER_IS_STATION) && u16(grant + GRANT_CHANNEL) != channel))
            return 0;
        earliest = slot + 1;
    }
    return 1;
}

static int fault_of(place image, size_t size)
{
    uint32_t length;
    unsigned radio;

    if (!image || size <= HEADER_VERSION || u32(image + HEADER_MAGIC) != MAGIC)
        return FBC_TABLE_NOT_AN_IMAGE;
    if (u8(image + HEADER_VERSION) != VERSION)
        return FBC_TABLE_UNKNOWN_VERSION;
    length = size < HEADER_BYTES ? 0 : u32(image + HEADER_LENGTH);
    if (length < HEADER_BYTES + CRC_BYTES || length > size)
        return FBC_TABLE_WRONG_SIZE;
    while (size > length)
        if (u8(image + --size) != 0xFF)
            return FBC_TABLE_WRONG_SIZE;
    size -= CRC_BYTES;
    if (crc32_of(image, size) != u32(image + size))
        return FBC_TABLE_DAMAGED;
    if (!header_agrees(image, length - CRC_BYTES) || !links_agree(image))
        return FBC_TABLE_INCONSISTENT;
    for (radio = 0; radio < u16(image + HEADER_RADIOS); radio++)
        if (!radio_agrees(image, radio))
            return FBC_TABLE_INCONSISTENT;
    return FBC_TABLE_OK;
}

static int open_in(struct fbc_table *table, const void *image, size_t size, uint8_t in_flash)
{
    int fault;

    table->image = (const uint8_t *)image;
    table->in_flash = in_flash;
    fault = fault_of(start_of(table), size);
    if (fault)
        table->image = NULL;
    return fault;
}

int fbc_table_open(struct fbc_table *table, const void *image, size_t size)
{
    return open_in(table, image, size, 0);
}

#ifdef __AVR_HAVE_LPMX__
int fbc_table_open_flash(struct fbc_table *table, const void *image, size_t size)
{
    return open_in(table, image, size, 1);
}
#endif

static unsigned count(const struct fbc_table *table, unsigned field)
{
    return table->image ? u16(start_of(table) + field) : 0;
}

unsigned fbc_table_slots(const struct fbc_table *table)
{
    return count(table, HEADER_SLOTS);
}

unsigned fbc_table_radios(const struct fbc_table *table)
{
    return count(table, HEADER_RADIOS);
}

unsigned fbc_table_links(const struct fbc_table *table)
{
    return count(table, HEADER_LINKS);
}

/* A radio's grant in this slot, or 0 if it has none. */
static place find_grant(place image, unsigned slot, unsigned radio)
{
    place first = image + grant_offset(image, 0);
    size_t low = (size_t)grants_before(image, radio);
    size_t high = (size_t)grants_before(image, radio + 1);

    while (low < high) {
        size_t middle = (low + high) >> 1;
        place grant = first + middle * GRANT_BYTES;
        unsigned found = u16(grant + GRANT_SLOT);

        if (found == slot)
            return grant;
        if (found < slot)
            low = middle + 1;
        else
            high = middle;
    }
    return 0;
}

struct fbc_task fbc_table_task(const struct fbc_table *table, unsigned slot, unsigned radio)
{
    place image = start_of(table);
    place grant = radio < fbc_table_radios(table) ? find_grant(image, slot, radio) : 0;
    struct fbc_task task;

    copy(0, (uint8_t *)&task, sizeof task);
    if (grant) {
        place link;

        task.channel = u16(grant + GRANT_CHANNEL);
        task.link = u16(grant + GRANT_LINK);
        link = image + link_offset(image, task.link);
        task.action = u8(link + LINK_ACTION);
        task.flow = u32(link + LINK_FLOW);
        task.station = u32(link + LINK_STATION);
        task.moves = u8(link + LINK_MOVES);
        task.peer_bytes = u8(link + LINK_PEER_BYTES);
        copy(link + LINK_PEER, task.peer, sizeof task.peer);
    }
    return task;
}

int fbc_table_device(const struct fbc_table *table, struct fbc_device *device)
{
    place image = start_of(table);

    if (!table->image)
        return -1;
    device->slot_time_ns =
        u32(image + HEADER_SLOT_TIME) | (uint64_t)u32(image + HEADER_SLOT_TIME + 4) << 32;
    device->fragment_bytes = u32(image + HEADER_FRAGMENT);
    device->id = u32(image + HEADER_ID);
    device->checksum = u32(image + HEADER_CHECKSUM);
    device->is_station = u8(image + HEADER_IS_STATION);
    return 0;
}

int fbc_table_hopping(const struct fbc_table *table, struct fbc_hopping *hopping)
{
    place image = start_of(table);

    if (!table->image || !hops(image))
        return -1;
    hopping->beacon_slot = u16(image + HEADER_BEACON_SLOT);
    hopping->parent_slot = u16(image + HEADER_PARENT_SLOT);
    copy(image + HEADER_BEACON, hopping->beacon, sizeof hopping->beacon);
    copy(image + HEADER_PARENT, hopping->parent, sizeof hopping->parent);
    copy(image + HEADER_CHANNELS, hopping->channels, sizeof hopping->channels);
    return 0;
}

int fbc_table_radio(const struct fbc_table *table, unsigned index, struct fbc_radio *radio)
{
    place image = start_of(table), at;

    if (index >= fbc_table_radios(table))
        return -1;
    at = image + radio_offset(image, index);
    radio->clock_offset_us = u32(at + RADIO_CLOCK_OFFSET);
    radio->channel = u16(at + RADIO_CHANNEL);
    radio->address_bytes = u8(at + RADIO_ADDRESS_BYTES);
    copy(at + RADIO_ADDRESS, radio->address, sizeof radio->address);
    return 0;
}

int fbc_table_link(const struct fbc_table *table, unsigned index, struct fbc_link *link)
{
    place image = start_of(table), at;
    unsigned field;

    if (index >= fbc_table_links(table))
        return -1;
    at = image + link_offset(image, index);
    link->flow = u32(at + LINK_FLOW);
    link->station = u32(at + LINK_STATION);
    link->worst_delay = u32(at + LINK_DELAY);
    /* The timing's eight fields lie in the same order in the image and in the struct. */
    for (field = 0; field < LINK_BYTES_WITH_TIMING - LINK_TIMED; field += 4)
        *(uint32_t *)(void *)((char *)link + offsetof(struct fbc_link, timed) + field) =
            timing(image, at, LINK_TIMED + field);
    link->action = u8(at + LINK_ACTION);
    link->moves = u8(at + LINK_MOVES);
    return 0;
}
