/* Written by fbc: change the spec, not this file.
 * Cell face, channel 1, station loader.
 */
#ifndef RT_WIFI_SCHED_H
#define RT_WIFI_SCHED_H

#include "rt-wifi.h"

#define RT_WIFI_LOCAL_ID 0x02

__attribute__((unused))
static struct rt_wifi_sta RT_WIFI_STAS[] = {
	{{0x02, 0x00, 0x00, 0x00, 0x04, 0x02}}, /* 0: drill-rig */
	{{0x02, 0x00, 0x00, 0x00, 0x04, 0x03}}, /* 1: face-camera */
	{{0x02, 0x00, 0x00, 0x00, 0x04, 0x01}}, /* 2: loader */
};

__attribute__((unused))
static u16 RT_WIFI_STAS_NUM = 3;

/* Type, slot and station. RT_WIFI_BEACON marks a slot in which this radio stays silent. */
__attribute__((unused))
static struct rt_wifi_sched RT_WIFI_PRE_CONFIG_SCHED[] = {
	{RT_WIFI_RX, 0, 2},
	{RT_WIFI_TX, 1, 2},
	{RT_WIFI_TX, 2, 1},
	{RT_WIFI_TX, 3, 0},
	{RT_WIFI_TX, 4, 1},
	{RT_WIFI_SHARED, 5, 0},
	{RT_WIFI_BEACON, 6, 0},
	{RT_WIFI_BEACON, 7, 0},
	{RT_WIFI_TX, 8, 1},
	{RT_WIFI_BEACON, 9, 0},
	{RT_WIFI_BEACON, 10, 0},
	{RT_WIFI_BEACON, 11, 0},
	{RT_WIFI_TX, 12, 1},
	{RT_WIFI_BEACON, 13, 0},
	{RT_WIFI_BEACON, 14, 0},
	{RT_WIFI_BEACON, 15, 0},
	{RT_WIFI_RX, 16, 2},
	{RT_WIFI_TX, 17, 1},
	{RT_WIFI_BEACON, 18, 0},
	{RT_WIFI_TX, 19, 0},
	{RT_WIFI_TX, 20, 1},
	{RT_WIFI_BEACON, 21, 0},
	{RT_WIFI_BEACON, 22, 0},
	{RT_WIFI_BEACON, 23, 0},
	{RT_WIFI_TX, 24, 1},
	{RT_WIFI_BEACON, 25, 0},
	{RT_WIFI_TX, 26, 2},
	{RT_WIFI_TX, 27, 1},
	{RT_WIFI_BEACON, 28, 0},
	{RT_WIFI_BEACON, 29, 0},
	{RT_WIFI_BEACON, 30, 0},
	{RT_WIFI_TX, 31, 1},
	{RT_WIFI_BEACON, 32, 0},
	{RT_WIFI_RX, 33, 2},
	{RT_WIFI_BEACON, 34, 0},
	{RT_WIFI_TX, 35, 1},
	{RT_WIFI_TX, 36, 0},
	{RT_WIFI_BEACON, 37, 0},
	{RT_WIFI_BEACON, 38, 0},
	{RT_WIFI_TX, 39, 1},
	{RT_WIFI_BEACON, 40, 0},
	{RT_WIFI_BEACON, 41, 0},
	{RT_WIFI_BEACON, 42, 0},
	{RT_WIFI_TX, 43, 1},
	{RT_WIFI_BEACON, 44, 0},
	{RT_WIFI_BEACON, 45, 0},
	{RT_WIFI_BEACON, 46, 0},
	{RT_WIFI_TX, 47, 1},
	{RT_WIFI_BEACON, 48, 0},
	{RT_WIFI_BEACON, 49, 0},
};

#endif /* RT_WIFI_SCHED_H */
