/* A stand-in for the driver's header, which needs a kernel's headers. */
#include <stdint.h>

typedef uint8_t u8;
typedef uint16_t u16;

enum rt_wifi_link_type { RT_WIFI_BEACON, RT_WIFI_TX, RT_WIFI_RX, RT_WIFI_SHARED };

struct rt_wifi_sta {
    u8 mac_addr[6];
};

struct rt_wifi_sched {
    enum rt_wifi_link_type type;
    u16 offset;
    u8 sta_id;
};
