/* The radio that the manual's samples drive. It prints what it is told to do in slot `now`. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

static unsigned now;

/* The vehicle that this base station serves, for a test to define. */
#ifndef SERVED
#define SERVED ""
#endif
#define is_serving(station) (strcmp(station, SERVED) == 0)

#define stay_silent() ((void)0)
#define listen_on(channel) printf("%u %u listen;", now, (unsigned)(channel))
#define send_on(channel) printf("%u %u send;", now, (unsigned)(channel))
#define send_housekeeping(channel) printf("%u %u own;", now, (unsigned)(channel))
#define take_sample(flow) printf("%u sample %u;", now, (unsigned)(flow))

/* The slots whose frames are lost, one bit each, for a test to define. */
#ifndef LOST
#define LOST 0
#endif
#define send_acknowledged(flow, channel) (send_on(channel), !((uint64_t)LOST >> now & 1))

static inline void send_to(const uint8_t *mac, unsigned channel)
{
    printf("%u %u send %02x;", now, channel, mac[5]);
}
