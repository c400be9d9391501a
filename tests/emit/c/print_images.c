/* Prints all that the reader says of each image in images.inc. Valid as C and C++. */
#include "console.h"
#include "fbc_table.h"

#if defined(__AVR__) && !defined(FROM_RAM)
#define STORED __attribute__((progmem))
#define OPEN fbc_table_open_flash
#else
#define STORED
#define OPEN fbc_table_open
#endif

static void print_bytes(const uint8_t *bytes, unsigned length)
{
    for (unsigned i = 0; i < length; i++)
        number(bytes[i]);
    end_row();
}

static void print_tasks(const struct fbc_table *table)
{
    /* One slot and one radio too many, which must sleep. */
    for (unsigned radio = 0; radio <= fbc_table_radios(table); radio++)
        for (uint32_t slot = 0; slot <= fbc_table_slots(table); slot++) {
            /* An emulator would take seconds over the middle of the longest superframe. */
            if (slot == 1000)
                slot = fbc_table_slots(table) - 10;
            struct fbc_task task = fbc_table_task(table, (unsigned)slot, radio);

            if (task.action | task.channel | task.flow | task.station | task.link | task.moves
                | task.peer_bytes | task.peer[0] | task.peer[7]) {
                put('T'), number(radio), number(slot), number(task.action), number(task.channel);
                number(task.flow), number(task.station), number(task.link), number(task.moves);
                print_bytes(task.peer, task.peer_bytes);
            }
        }
}

static void print_image(const uint8_t *image, size_t size)
{
    struct fbc_table table;
    struct fbc_device device;
    struct fbc_hopping hopping;
    struct fbc_radio radio;
    struct fbc_link link;

    put('O'), number((uint32_t)OPEN(&table, image, size)), number(fbc_table_slots(&table));
    number(fbc_table_radios(&table)), number(fbc_table_links(&table)), end_row();
    if (fbc_table_device(&table, &device) == 0) {
        put('D'), number(device.id), number(device.is_station), number(device.checksum);
        number((uint32_t)(device.slot_time_ns >> 32)), number((uint32_t)device.slot_time_ns);
        number(device.fragment_bytes), end_row();
    }
    if (fbc_table_hopping(&table, &hopping) == 0) {
        put('B'), number(hopping.beacon_slot), print_bytes(hopping.beacon, 8);
        put('P'), number(hopping.parent_slot), print_bytes(hopping.parent, 8);
        put('H'), print_bytes(hopping.channels, 16);
    }
    for (unsigned i = 0; fbc_table_radio(&table, i, &radio) == 0; i++) {
        put('R'), number(radio.channel), number(radio.clock_offset_us);
        print_bytes(radio.address, radio.address_bytes);
    }
    for (unsigned i = 0; fbc_table_link(&table, i, &link) == 0; i++) {
        put('L'), number(link.flow), number(link.station), number(link.action), number(link.moves);
        number(link.worst_delay), number(link.timed), number(link.release), number(link.period);
        number(link.after), number(link.processing), number(link.size), number(link.retries);
        number(link.watchdog), end_row();
    }
    print_tasks(&table);
}

/* Each image starts at an odd address. */
#define IMAGE(...) \
    { \
        static const uint8_t bytes[] STORED __attribute__((aligned(2))) = {__VA_ARGS__}; \
        print_image(bytes + 1, sizeof bytes - 1); \
    }

static void run(void)
{
#include "images.inc"
}
