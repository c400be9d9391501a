/* Feeds the reader any bytes, as they are and with their length and CRC repaired. Whatever it opens
 * must make sense, and the sanitizers watch each read.
 *
 * With -fsanitize=fuzzer it is a libFuzzer target. With -DROUNDS=N it mutates each file that is
 * named N times, from a fixed seed, and prints how often it got each result. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fbc_table.h"

static unsigned long results[FBC_TABLE_INCONSISTENT + 1];

static void check_task(const struct fbc_table *table, unsigned slot, unsigned radio, int is_station)
{
    struct fbc_task task = fbc_table_task(table, slot, radio);
    struct fbc_radio tuned;
    struct fbc_link link;

    if (task.action == FBC_SLEEP) {
        assert(!task.channel && !task.flow && !task.peer_bytes);
        return;
    }
    assert(task.action == FBC_SEND || task.action == FBC_RECEIVE);
    assert(slot < fbc_table_slots(table) && fbc_table_radio(table, radio, &tuned) == 0);
    assert(is_station || task.channel == tuned.channel);
    assert(fbc_table_link(table, task.link, &link) == 0 && link.flow == task.flow);
    assert(task.peer_bytes <= sizeof task.peer && tuned.address_bytes <= sizeof tuned.address);
    assert(!link.timed || link.release < link.period);
}

static void check(const uint8_t *image, size_t size)
{
    struct fbc_table table;
    struct fbc_device device = {0};
    struct fbc_hopping hopping;
    struct fbc_link link;
    int result = fbc_table_open(&table, image, size);

    results[result]++;
    assert((fbc_table_device(&table, &device) == 0) == (result == FBC_TABLE_OK));
    assert(result == FBC_TABLE_OK || !fbc_table_radios(&table));
    if (fbc_table_hopping(&table, &hopping) == 0)
        assert(hopping.channels[0] && hopping.beacon_slot < fbc_table_slots(&table));
    for (unsigned index = 0; fbc_table_link(&table, index, &link) == 0; index++)
        assert(link.moves <= 1);
    for (unsigned radio = 0; radio <= fbc_table_radios(&table); radio++) {
        for (unsigned slot = 0; slot <= fbc_table_slots(&table) && slot < 64; slot++)
            check_task(&table, slot, radio, device.is_station);
        check_task(&table, fbc_table_slots(&table) - 1, radio, device.is_station);
    }
}

static void store(uint8_t *at, uint32_t number)
{
    for (int byte = 0; byte < 4; byte++)
        at[byte] = (uint8_t)(number >> 8 * byte);
}

static void repair(uint8_t *image, size_t size)
{
    uint32_t crc = 0xFFFFFFFF;

    store(image + 8, (uint32_t)size);
    for (size_t bit = 0; bit < 8 * (size - 4); bit++)
        crc = crc >> 1 ^ ((crc ^ (uint32_t)image[bit / 8] >> bit % 8) & 1 ? 0xEDB88320 : 0);
    store(image + size - 4, ~crc);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* A block of just this size, so that a read past either end is caught. */
    uint8_t *image = memcpy(malloc(size), data, size);

    check(image, size);
    if (size >= 16) {
        repair(image, size);
        check(image, size);
    }
    free(image);
    return 0;
}

#ifdef ROUNDS
static size_t below(size_t limit)
{
    static uint64_t state = 1;

    state = state * 6364136223846793005u + 1442695040888963407u;
    return (size_t)(state >> 33) % limit;
}

int main(int count, char **names)
{
    static const uint8_t edges[] = {0, 1, 2, 6, 8, 9, 127, 128, 254, 255};
    static uint8_t original[4096], image[sizeof original];

    while (--count) {
        FILE *file = fopen(names[count], "rb");
        size_t size = fread(original, 1, sizeof original - 16, file);

        fclose(file);
        for (long round = 0; round < ROUNDS; round++) {
            memcpy(image, original, sizeof image);
            for (size_t edits = below(4); edits; edits--) {
                uint8_t *byte = &image[below(below(2) && size > 64 ? 64 : size)];

                *byte = below(2) ? edges[below(sizeof edges)] : (uint8_t)(*byte + below(5) - 2);
            }
            LLVMFuzzerTestOneInput(image, below(4) ? size : below(size + 16));
        }
    }
    for (int result = 0; result <= FBC_TABLE_INCONSISTENT; result++)
        printf("%lu\n", results[result]);
    return 0;
}
#endif
