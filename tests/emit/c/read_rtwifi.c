/* Prints one node's RT-WiFi tables as JSON. */
#include <stdio.h>

#include "rt-wifi-local.h"
#include "rt-wifi-sched.h"

int main(void)
{
    size_t i;

    printf("{\"local_id\": %d, \"settings\": [%d, %d, %d, %d], \"macs\": [", RT_WIFI_LOCAL_ID,
           RT_WIFI_TIME_SLOT_LEN, RT_WIFI_ENABLE_COEX, RT_WIFI_NUM_OF_TRIES, RT_WIFI_ENABLE_ACK);
    for (i = 0; i < RT_WIFI_STAS_NUM; i++) {
        const u8 *mac = RT_WIFI_STAS[i].mac_addr;
        printf("%s\"%02x:%02x:%02x:%02x:%02x:%02x\"", i ? ", " : "", mac[0], mac[1], mac[2], mac[3],
               mac[4], mac[5]);
    }
    printf("], \"links\": [");
    for (i = 0; i < sizeof RT_WIFI_PRE_CONFIG_SCHED / sizeof RT_WIFI_PRE_CONFIG_SCHED[0]; i++) {
        struct rt_wifi_sched link = RT_WIFI_PRE_CONFIG_SCHED[i];
        printf("%s[%d, %d, %d]", i ? ", " : "", (int)link.type, link.offset, link.sta_id);
    }
#ifdef FBC_RT_WIFI_FLOW_COUNT
    printf("], \"flows\": [");
    for (i = 0; i < FBC_RT_WIFI_FLOW_COUNT; i++) {
        struct fbc_rt_wifi_flow flow = FBC_RT_WIFI_FLOWS[i];
        printf("%s{\"name\": \"%s\", \"sta_id\": %d, \"type\": %d, ", i ? ", " : "", flow.name,
               flow.sta_id, flow.type);
        printf("\"timing\": [%d, %llu, %llu, %llu, %llu, %llu, %llu, %llu]}", flow.timed,
               flow.release + 0ull, flow.period + 0ull, flow.after + 0ull, flow.processing + 0ull,
               flow.size + 0ull, flow.retries + 0ull, flow.watchdog + 0ull);
    }
#endif
    printf("]}\n");
    return 0;
}
