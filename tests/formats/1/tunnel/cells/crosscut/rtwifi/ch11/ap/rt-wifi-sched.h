/* Written by fbc: change the spec, not this file.
 * Cell crosscut, channel 11, the access point.
 */
#ifndef RT_WIFI_SCHED_H
#define RT_WIFI_SCHED_H

#include "rt-wifi.h"

#define RT_WIFI_LOCAL_ID 0xFF

__attribute__((unused))
static struct rt_wifi_sta RT_WIFI_STAS[] = {
	{{0x02, 0x00, 0x00, 0x00, 0x03, 0x02}}, /* 0: gas-sensor */
	{{0x02, 0x00, 0x00, 0x00, 0x03, 0x01}}, /* 1: pump */
};

__attribute__((unused))
static u16 RT_WIFI_STAS_NUM = 2;

/* Type, slot and station. RT_WIFI_BEACON marks a slot in which this radio stays silent. */
__attribute__((unused))
static struct rt_wifi_sched RT_WIFI_PRE_CONFIG_SCHED[] = {
	{RT_WIFI_TX, 0, 0},
	{RT_WIFI_TX, 1, 1},
	{RT_WIFI_SHARED, 2, 0},
	{RT_WIFI_BEACON, 3, 0},
	{RT_WIFI_BEACON, 4, 0},
	{RT_WIFI_BEACON, 5, 0},
	{RT_WIFI_BEACON, 6, 0},
	{RT_WIFI_BEACON, 7, 0},
	{RT_WIFI_BEACON, 8, 0},
	{RT_WIFI_BEACON, 9, 0},
	{RT_WIFI_BEACON, 10, 0},
	{RT_WIFI_BEACON, 11, 0},
	{RT_WIFI_BEACON, 12, 0},
	{RT_WIFI_BEACON, 13, 0},
	{RT_WIFI_BEACON, 14, 0},
	{RT_WIFI_BEACON, 15, 0},
	{RT_WIFI_TX, 16, 0},
	{RT_WIFI_BEACON, 17, 0},
	{RT_WIFI_BEACON, 18, 0},
	{RT_WIFI_BEACON, 19, 0},
	{RT_WIFI_BEACON, 20, 0},
	{RT_WIFI_BEACON, 21, 0},
	{RT_WIFI_BEACON, 22, 0},
	{RT_WIFI_BEACON, 23, 0},
	{RT_WIFI_BEACON, 24, 0},
	{RT_WIFI_BEACON, 25, 0},
	{RT_WIFI_BEACON, 26, 0},
	{RT_WIFI_BEACON, 27, 0},
	{RT_WIFI_BEACON, 28, 0},
	{RT_WIFI_BEACON, 29, 0},
	{RT_WIFI_BEACON, 30, 0},
	{RT_WIFI_BEACON, 31, 0},
	{RT_WIFI_BEACON, 32, 0},
	{RT_WIFI_TX, 33, 0},
	{RT_WIFI_BEACON, 34, 0},
	{RT_WIFI_BEACON, 35, 0},
	{RT_WIFI_BEACON, 36, 0},
	{RT_WIFI_BEACON, 37, 0},
	{RT_WIFI_BEACON, 38, 0},
	{RT_WIFI_BEACON, 39, 0},
	{RT_WIFI_BEACON, 40, 0},
	{RT_WIFI_BEACON, 41, 0},
	{RT_WIFI_BEACON, 42, 0},
	{RT_WIFI_BEACON, 43, 0},
	{RT_WIFI_BEACON, 44, 0},
	{RT_WIFI_BEACON, 45, 0},
	{RT_WIFI_BEACON, 46, 0},
	{RT_WIFI_BEACON, 47, 0},
	{RT_WIFI_BEACON, 48, 0},
	{RT_WIFI_BEACON, 49, 0},
};

#endif /* RT_WIFI_SCHED_H */
