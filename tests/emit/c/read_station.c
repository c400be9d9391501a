/* Prints all that fbc_station.h says as JSON. The cell's header must be able to stand beside it. */
#include "fbc_station.h"
#include "fbc_schedule.h"
#include "print.h"

int main(void)
{
    long flows = FBC_STATION_FLOW_COUNT, i;

    begin(FBC_STATION_NAME, FBC_STATION_CRC32);
    printf("\"no_flow\": %lu, \"flows\": [", (unsigned long)FBC_STATION_NO_FLOW);
    for (i = 0; i < flows; i++) {
        const struct fbc_station_flow *flow = &fbc_station_flows[i];
        begin_flow(i, flow->name, flow->direction, flow->fragments, flow->worst_delay);
#ifdef FBC_STATION_HAS_TIMING
        print_timing(flow);
#endif
        print_station(FBC_STATION_NAME, fbc_station_mac);
    }
    printf("], \"table\": [");
    for (i = 0; i < FBC_SLOT_COUNT; i++) {
        struct fbc_station_slot task = fbc_station_table[i];
        printf("%s[\"%s\", %lu, %lu]", comma(i),
               task.action == FBC_SEND ? "uplink" : task.action == FBC_RECEIVE ? "downlink"
               : task.action == FBC_SLEEP ? "sleep" : "?",
               (unsigned long)task.channel, (unsigned long)task.flow);
    }
    printf("], ");
    print_station(FBC_STATION_NAME, fbc_station_mac);
    return 0;
}
