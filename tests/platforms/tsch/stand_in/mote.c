/* Runs one mote's files, and prints what they ask of the stack, a JSON list on each line.
 * Its arguments are the board's address, its slot time in us, and room for so many links fewer. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fbc_tsch.c"

linkaddr_t linkaddr_node_addr;
const linkaddr_t tsch_broadcast_address = {{255, 255, 255, 255, 255, 255, 255, 255}};
uint16_t tsch_timing_us[1];
uint32_t tsch_timing[1] = {328};

static linkaddr_t time_source, receiver;
static uint8_t header[3];
static uint64_t uptime;
static int free_links = TSCH_SCHEDULE_CONF_MAX_LINKS, associated;

static const char *spelt(const linkaddr_t *address)
{
    static char text[25];
    for (int i = 0; i < 8; i++)
        sprintf(text + 3 * i, "%02x:", address->u8[i]);
    text[23] = 0;
    return text;
}

struct tsch_slotframe *tsch_schedule_add_slotframe(uint16_t handle, uint16_t size)
{
    printf("[\"slotframe\", %u, %u]\n", handle, size);
    return (struct tsch_slotframe *)header;
}

struct tsch_link *tsch_schedule_add_link(struct tsch_slotframe *slotframe, uint8_t options,
                                         enum link_type type, const linkaddr_t *address,
                                         uint16_t slot, uint16_t offset, uint8_t replace)
{
    const uint8_t *sequence = TSCH_CONF_DEFAULT_HOPPING_SEQUENCE;
    if (replace || free_links-- <= 0)
        return NULL;
    printf("[\"%s\", %u, %u, \"%s\", \"%s\"]\n", type == LINK_TYPE_NORMAL ? "grant" : "beacon", slot,
           sequence[offset], options == LINK_OPTION_TX ? "tx" : options == LINK_OPTION_RX ? "rx" : "?",
           spelt(address));
    return (struct tsch_link *)slotframe;
}

static int on(void) { return puts("[\"on\"]") >= 0; }
const struct mac_driver NETSTACK_MAC = {on};
void tsch_set_coordinator(int enable) { printf("[\"coordinator\", %d]\n", enable); }
int linkaddr_cmp(const linkaddr_t *one, const linkaddr_t *other) { return !memcmp(one, other, 8); }
uint64_t tsch_get_network_uptime_ticks(void) { return associated ? uptime : (uint64_t)-1; }
struct tsch_neighbor *tsch_queue_get_time_source(void) { return (struct tsch_neighbor *)header; }
linkaddr_t *tsch_queue_get_nbr_address(const struct tsch_neighbor *n) { return n ? &time_source : NULL; }
int tsch_queue_update_time_source(const linkaddr_t *address) { return time_source = *address, 1; }
void tsch_queue_free_unused_neighbors(void) {}
void tsch_disassociate(void) { associated = 0; }
const linkaddr_t *packetbuf_addr(uint8_t which) { return which ? NULL : &receiver; }
void *packetbuf_hdrptr(void) { return header; }

int main(int argc, char **argv)
{
    for (int i = 0; i < 8; i++)
        linkaddr_node_addr.u8[i] = (unsigned char)strtol(argv[1] + 3 * i, NULL, 16);
    tsch_timing_us[0] = (uint16_t)atoi(argv[2]);
    free_links -= atoi(argv[argc - 1]);
    printf("[\"start\", %d]\n", fbc_tsch_start());
    printf("[\"sizes\", %d, %d, %d, %d, %d]\n", NBR_TABLE_CONF_MAX_NEIGHBORS, QUEUEBUF_CONF_NUM,
           TSCH_QUEUE_CONF_NUM_PER_NEIGHBOR, TSCH_CONF_MAC_MAX_FRAME_RETRIES, TSCH_CONF_EB_PERIOD);
#ifdef TSCH_CALLBACK_JOINING_NETWORK
    /* First comes a stranger's beacon, and then one from whom the mote has named. */
    for (int beacon = 0; beacon < 2; beacon++) {
        associated = 1;
        TSCH_CALLBACK_JOINING_NETWORK();
        printf("[\"joined\", %d, \"%s\"]\n", associated, spelt(&time_source));
    }
#endif
    for (int i = 0; i != FBC_TSCH_FLOW_COUNT; i++) {
        const struct fbc_tsch_flow *flow = &fbc_tsch_flows[i];
        printf("[\"flow\", \"%s\", \"%s\", %d, %d, %d, %lu, %lu, %lu, %lu, %lu]\n", flow->name,
               spelt(flow->peer), flow->number, flow->sends, flow->timed,
               (unsigned long)flow->release, (unsigned long)flow->period, (unsigned long)flow->size,
               (unsigned long)flow->retries, (unsigned long)flow->worst_delay);
#ifdef TSCH_CALLBACK_PACKET_READY
        receiver = *flow->peer;
        if (TSCH_CALLBACK_PACKET_READY() == 0)
            printf("[\"numbered\", \"%s\", %d]\n", spelt(&receiver), header[2]);
#endif
#ifdef SAMPLES
        uint64_t slot = 0;
        for (int turn = 0; turn < 200 && flow->sends && flow->timed; turn++) {
            associated = turn != 0;
            uptime = turn == 100 ? 7 : uptime; /* The coordinator restarts. */
            uptime += fbc_tsch_next_release(flow, &slot);
            printf("[\"sample\", %lu, %lu]\n", (unsigned long)slot, (unsigned long)uptime);
        }
#endif
    }
    return 0;
}
