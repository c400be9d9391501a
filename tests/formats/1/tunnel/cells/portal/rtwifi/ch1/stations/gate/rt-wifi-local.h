/* Written by fbc: change the spec, not this file. */
#ifndef RT_WIFI_LOCAL_H
#define RT_WIFI_LOCAL_H

/* The driver's code for slots of 512000 ns. */
#define RT_WIFI_TIME_SLOT_LEN 7
#define RT_WIFI_ENABLE_COEX 0
#define RT_WIFI_NUM_OF_TRIES 1
#define RT_WIFI_ENABLE_ACK 1

#endif /* RT_WIFI_LOCAL_H */
