/* Stands in for each of the stack's headers, with just the names that the generated files use. */
#ifndef STACK_H
#define STACK_H

#include "least.h"
#include "project-conf.h"

#define CLOCK_SECOND 128
#define RTIMER_SECOND 32768
typedef uint32_t clock_time_t;

extern linkaddr_t linkaddr_node_addr;
int linkaddr_cmp(const linkaddr_t *one, const linkaddr_t *other);

enum { tsch_ts_timeslot_length };
extern uint16_t tsch_timing_us[1];
extern uint32_t tsch_timing[1];
uint64_t tsch_get_network_uptime_ticks(void);

struct tsch_neighbor;
struct tsch_neighbor *tsch_queue_get_time_source(void);
linkaddr_t *tsch_queue_get_nbr_address(const struct tsch_neighbor *neighbour);
void tsch_queue_free_unused_neighbors(void);
void tsch_disassociate(void);

enum { PACKETBUF_ADDR_RECEIVER };
const linkaddr_t *packetbuf_addr(uint8_t which);
void *packetbuf_hdrptr(void);

#ifdef TSCH_CALLBACK_JOINING_NETWORK
void TSCH_CALLBACK_JOINING_NETWORK(void);
#endif
#ifdef TSCH_CALLBACK_PACKET_READY
int TSCH_CALLBACK_PACKET_READY(void);
#endif

#endif
