/* Prints the grants in a base station's header and in a station's. Includes the reader's too. */
#include "console.h"
#include "fbc_schedule.h"
#include "fbc_station.h"
#include "fbc_table.h"

static void run(void)
{
    put('C'), number(FBC_SCHEDULE_CRC32), number(FBC_SLOT_COUNT);
    number((uint32_t)FBC_SUPERFRAME_NS), end_row();
    for (unsigned slot = 0; slot < FBC_SLOT_COUNT; slot++)
        for (unsigned column = 0; column < FBC_CHANNEL_COUNT; column++) {
            fbc_entry_t entry = fbc_slot_table[slot][column];

            if (entry == FBC_IDLE)
                continue;
            put('G'), number(slot), number(fbc_channels[column]);
            if (entry != FBC_OWN) {
                number(fbc_flows[entry].direction), number(fbc_flows[entry].worst_delay);
                for (unsigned i = 0; fbc_flows[entry].name[i]; i++)
                    number((uint8_t)fbc_flows[entry].name[i]);
            }
            end_row();
        }
    for (unsigned slot = 0; slot < FBC_SLOT_COUNT; slot++) {
        unsigned flow = fbc_station_table[slot].flow;

        if (fbc_station_table[slot].action == FBC_SLEEP)
            continue;
        put('S'), number(slot), number(fbc_station_table[slot].channel);
        if (flow != FBC_STATION_NO_FLOW) {
            number(fbc_station_table[slot].action == FBC_RECEIVE);
            number(fbc_station_flows[flow].worst_delay);
            for (unsigned i = 0; fbc_station_flows[flow].name[i]; i++)
                number((uint8_t)fbc_station_flows[flow].name[i]);
        }
        end_row();
    }
}
