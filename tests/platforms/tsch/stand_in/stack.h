/* Stands in for each of the stack's headers, with just the names that the generated files use. */
#ifndef STACK_H
#define STACK_H

#include <stdint.h>

#include "project-conf.h"

#define CLOCK_SECOND 128
#define RTIMER_SECOND 32768
typedef uint32_t clock_time_t;

typedef union {
    unsigned char u8[LINKADDR_CONF_SIZE];
} linkaddr_t;
extern linkaddr_t linkaddr_node_addr;
extern const linkaddr_t tsch_broadcast_address;
int linkaddr_cmp(const linkaddr_t *one, const linkaddr_t *other);

enum { LINK_OPTION_TX = 0x10, LINK_OPTION_RX = 0x20 };
enum link_type { LINK_TYPE_NORMAL, LINK_TYPE_ADVERTISING_ONLY };
struct tsch_slotframe;
struct tsch_link;
struct tsch_slotframe *tsch_schedule_add_slotframe(uint16_t handle, uint16_t size);
struct tsch_link *tsch_schedule_add_link(struct tsch_slotframe *slotframe, uint8_t options,
                                         enum link_type type, const linkaddr_t *address,
                                         uint16_t slot, uint16_t offset, uint8_t replace);

enum { tsch_ts_timeslot_length };
extern uint16_t tsch_timing_us[1];
extern uint32_t tsch_timing[1];
uint64_t tsch_get_network_uptime_ticks(void);

struct tsch_neighbor;
struct tsch_neighbor *tsch_queue_get_time_source(void);
linkaddr_t *tsch_queue_get_nbr_address(const struct tsch_neighbor *neighbour);
int tsch_queue_update_time_source(const linkaddr_t *address);
void tsch_queue_free_unused_neighbors(void);
void tsch_set_coordinator(int enable);
void tsch_disassociate(void);

enum { PACKETBUF_ADDR_RECEIVER };
const linkaddr_t *packetbuf_addr(uint8_t which);
void *packetbuf_hdrptr(void);

extern const struct mac_driver {
    int (*on)(void);
} NETSTACK_MAC;

#ifdef TSCH_CALLBACK_JOINING_NETWORK
void TSCH_CALLBACK_JOINING_NETWORK(void);
#endif
#ifdef TSCH_CALLBACK_PACKET_READY
int TSCH_CALLBACK_PACKET_READY(void);
#endif

#endif
