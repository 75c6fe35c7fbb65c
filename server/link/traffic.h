/* The daemon's running totals. Any thread may call these. */
#ifndef SERVER_LINK_TRAFFIC_H
#define SERVER_LINK_TRAFFIC_H

#include <stdint.h>

enum traffic {
    TRAFFIC_REQUESTS,
    TRAFFIC_BYTES_IN,
    TRAFFIC_BYTES_OUT,
    TRAFFIC_RESENDS,
    /* The rest count dropped packets. */
    DROP_SHORT,
    DROP_OVERSIZED,
    DROP_FOREIGN,
    DROP_DAMAGED,
    DROP_MALFORMED,
    DROP_STALE,
    DROP_NO_COOKIE,
    DROP_NO_SESSION,
    DROP_BAD_TAG,
    DROP_OVER_LIMIT,
    TRAFFIC_COUNTERS
};

#define DROP_FIRST DROP_SHORT

void traffic_add(enum traffic counter, uint64_t amount);
uint64_t traffic_total(enum traffic counter);
const char *traffic_name(enum traffic counter);

#endif
