/* A burst is the fragments that one side sends in one turn. This module chooses them from those
 * that the receiver lacks, and afterwards counts how many of them have arrived. */
#ifndef SERVER_TRANSPORT_BURST_H
#define SERVER_TRANSPORT_BURST_H

#include "protocol/header.h"
#include "server/transport/window.h"

/* A set of fragments, as POLL and HAVE carry it. */
struct bitmap {
    uint8_t bits[FRAGMENT_BITMAP_MAX];
};

bool bitmap_has(const struct bitmap *bitmap, unsigned index);
void bitmap_add(struct bitmap *bitmap, unsigned index);
/* How many of its bytes a HAVE carries, for fragments of this size. */
unsigned bitmap_size(unsigned fragment);

struct burst {
    unsigned count;
    uint8_t indexes[FRAGMENTS_MAX];
    uint64_t started_us;
    bool begins_short, is_repeated; /* as in `struct outcome` */
};

/* The first `most` of a message's `fragments` that are not `held`. */
struct burst burst_plan(const struct bitmap *held, unsigned fragments, unsigned most);
/* The last `most` of them, from the highest down. */
struct burst burst_plan_down(const struct bitmap *held, unsigned fragments, unsigned most);
/* What became of it, if `held` is what the receiver has now. The times are left at 0. */
struct outcome burst_outcome(const struct burst *burst, const struct bitmap *held);

#endif
