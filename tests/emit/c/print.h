/* What the two readers print alike. */
#include <stdio.h>
#include <string.h>

#ifndef FBC_SLOT_TIME_NS
#define FBC_SLOT_TIME_NS 0
#endif
#ifndef FBC_FRAGMENT_BYTES
#define FBC_FRAGMENT_BYTES 0
#endif

static const char *comma(long index)
{
    return index ? ", " : "";
}

static void print_hex(const char *key, const void *bytes, size_t length, const char *after)
{
    size_t i;
    printf("\"%s\": \"", key);
    for (i = 0; i < length; i++) {
        printf("%02x", ((const unsigned char *)bytes)[i]);
    }
    printf("\"%s", after);
}

static void begin(const char *name, unsigned long crc32)
{
    printf("{\"crc32\": %lu, \"timing\": [%lld, %lld, %lld], ", crc32, (long long)FBC_SLOT_COUNT,
           (long long)FBC_SLOT_TIME_NS, (long long)FBC_FRAGMENT_BYTES);
    print_hex("name", name, strlen(name), ", ");
}

static void begin_flow(long index, const char *name, int direction, unsigned long fragments,
                       unsigned long long delay)
{
    printf("%s{\"direction\": \"%s\", \"fragments\": %lu, \"worst_delay\": %llu, ", comma(index),
           direction == FBC_UPLINK ? "uplink" : direction == FBC_DOWNLINK ? "downlink" : "?",
           fragments, delay);
    print_hex("name", name, strlen(name), ", ");
}

#define print_timing(flow) \
    printf("\"timing\": [%d, %llu, %llu, %llu, %llu, %llu, %llu, %llu], ", (flow)->timed, \
           (flow)->release + 0ull, (flow)->period + 0ull, (flow)->after + 0ull, \
           (flow)->processing + 0ull, (flow)->size + 0ull, (flow)->retries + 0ull, \
           (flow)->watchdog + 0ull)

#define print_station(name, mac) \
    (print_hex("station", name, strlen(name), ", "), print_hex("mac", mac, sizeof mac, "}"))
