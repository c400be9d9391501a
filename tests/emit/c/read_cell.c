/* Prints all that fbc_schedule.h says as JSON, with text in hexadecimal. Valid as C and C++. */
#include "fbc_schedule.h"
#include "print.h"

int main(void)
{
    long flows = FBC_FLOW_COUNT, upkeep = FBC_UPKEEP_COUNT, i;

    begin(FBC_CELL_NAME, FBC_SCHEDULE_CRC32);
    printf("\"idle\": %lu, \"own\": %lu, ", (unsigned long)FBC_IDLE, (unsigned long)FBC_OWN);
    printf("\"entry_bytes\": %d, \"channels\": [", (int)sizeof fbc_slot_table[0][0]);
    for (i = 0; i < FBC_CHANNEL_COUNT; i++) {
        printf("%s%lu", comma(i), (unsigned long)fbc_channels[i]);
    }
    printf("], \"flows\": [");
    for (i = 0; i < flows; i++) {
        const struct fbc_flow *flow = &fbc_flows[i];
        begin_flow(i, flow->name, flow->direction, flow->fragments, flow->worst_delay);
#ifdef FBC_HAS_VEHICLES
        printf("\"moves\": %d, ", flow->moves);
#endif
#ifdef FBC_HAS_TIMING
        print_timing(flow);
#endif
        print_station(flow->station, flow->mac);
    }
    printf("], \"upkeep\": [");
    for (i = 0; i < upkeep; i++) {
        printf("%s{\"slot\": %d, \"channel\": %lu, ", comma(i), fbc_upkeep[i].slot,
               (unsigned long)fbc_upkeep[i].channel);
        print_station(fbc_upkeep[i].station, fbc_upkeep[i].mac);
    }
    printf("], \"table\": [");
    for (i = 0; i < FBC_SLOT_COUNT * FBC_CHANNEL_COUNT; i++) {
        fbc_entry_t entry = fbc_slot_table[i / FBC_CHANNEL_COUNT][i % FBC_CHANNEL_COUNT];
        printf("%s%lu", comma(i), (unsigned long)entry);
    }
    printf("]}\n");
    return 0;
}
