#include "server/transport/burst.h"

bool bitmap_has(const struct bitmap *bitmap, unsigned index)
{
    return bitmap->bits[index / 8] >> index % 8 & 1;
}

void bitmap_add(struct bitmap *bitmap, unsigned index)
{
    bitmap->bits[index / 8] |= (uint8_t)(1 << index % 8);
}

unsigned bitmap_size(unsigned fragment)
{
    return fragment < FRAGMENT_MIN ? FRAGMENT_BITMAP_MAX : FRAGMENT_BITMAP;
}

struct burst burst_plan_down(const struct bitmap *held, unsigned fragments, unsigned most)
{
    struct burst burst = {0};

    for (unsigned index = fragments; index-- > 0 && burst.count < most;)
        if (!bitmap_has(held, index))
            burst.indexes[burst.count++] = (uint8_t)index;
    return burst;
}

struct burst burst_plan(const struct bitmap *held, unsigned fragments, unsigned most)
{
    struct burst burst = {0};

    for (unsigned index = 0; index < fragments && burst.count < most; index++)
        if (!bitmap_has(held, index))
            burst.indexes[burst.count++] = (uint8_t)index;
    return burst;
}

struct outcome burst_outcome(const struct burst *burst, const struct bitmap *held)
{
    struct outcome outcome = {.sent = burst->count,
                              .begins_short = burst->begins_short,
                              .is_repeated = burst->is_repeated};

    for (unsigned i = 0; i < burst->count; i++) {
        outcome.last_arrived = bitmap_has(held, burst->indexes[i]);
        outcome.arrived += outcome.last_arrived;
        outcome.leading += outcome.arrived == i + 1;
    }
    return outcome;
}
