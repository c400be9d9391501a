/* Walks one superframe as a base station's firmware would, and prints what its radios do. */
#include <stdio.h>

#include "fbc_schedule.h"

/* On a device, the slot timer's interrupt calls this, and it drives the radios. */
static void on_slot(unsigned slot)
{
    for (unsigned radio = 0; radio < FBC_RADIO_COUNT; radio++) {
        const unsigned column = fbc_radio_columns[radio];
        const fbc_entry_t entry = fbc_slot_table[slot][column];
        if (entry == FBC_IDLE) {
            continue; /* A neighbour may hold this pair: stay silent. */
        }
        printf("slot %u channel %u ", slot, (unsigned)fbc_channels[column]);
        if (entry == FBC_OWN) {
            puts("own");
        } else {
            const struct fbc_flow *flow = &fbc_flows[entry];
            printf("%s %s\n", flow->direction == FBC_UPLINK ? "receive" : "send", flow->name);
        }
    }
}

int main(void)
{
    printf("cell %s, table %08lx\n", FBC_CELL_NAME, (unsigned long)FBC_SCHEDULE_CRC32);
    for (unsigned slot = 0; slot < FBC_SLOT_COUNT; slot++) {
        on_slot(slot);
    }
    return 0;
}
