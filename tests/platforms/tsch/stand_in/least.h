/* All that the generated files need of the stack where CONTIKI is not defined. */
#ifndef LEAST_H
#define LEAST_H

#include <stdint.h>

typedef union {
    unsigned char u8[8];
} linkaddr_t;
extern const linkaddr_t tsch_broadcast_address;

enum { LINK_OPTION_TX = 0x10, LINK_OPTION_RX = 0x20 };
enum link_type { LINK_TYPE_NORMAL, LINK_TYPE_ADVERTISING_ONLY };
struct tsch_slotframe;
struct tsch_link;
struct tsch_slotframe *tsch_schedule_add_slotframe(uint16_t handle, uint16_t size);
struct tsch_link *tsch_schedule_add_link(struct tsch_slotframe *slotframe, uint8_t options,
                                         enum link_type type, const linkaddr_t *address,
                                         uint16_t slot, uint16_t offset, uint8_t replace);
int tsch_queue_update_time_source(const linkaddr_t *address);
void tsch_set_coordinator(int enable);

extern const struct mac_driver {
    int (*on)(void);
} NETSTACK_MAC;

#endif
