/* A window is the most packets that one burst may have. An old network card holds only a few
 * frames, and drops the rest of a burst that comes faster than the PC can take it. A window is
 * learnt from the outcome of each burst.
 *
 * Losses at the end of a burst shrink it, down to one packet; scattered losses are taken for noise.
 * After enough whole bursts it grows on trial, and each trial that fails makes the wait for the
 * next one longer. */
#ifndef SERVER_TRANSPORT_WINDOW_H
#define SERVER_TRANSPORT_WINDOW_H

#include <stdbool.h>
#include <stdint.h>

#include "protocol/header.h"

/* What became of one burst. */
struct outcome {
    unsigned sent, arrived;
    unsigned leading; /* how many arrived before the first loss */
    bool last_arrived;
    bool begins_short;   /* its first packet took less room in the card than the others */
    bool is_repeated;    /* its last packet was sent again meanwhile; see outbox.h */
    uint32_t elapsed_us; /* from its start until the answer to it, or 0 if unknown */
    uint32_t round_trip_us;
};

/* The window of one direction, on UDP. */
struct window {
    unsigned size; /* packets that may come back to back */
    unsigned first_size;
    unsigned proven; /* the most that have come through back to back */
    bool on_trial;   /* the size has just grown */
    bool has_shrunk;
    unsigned step;             /* by how much it grows next */
    unsigned streak, patience; /* whole bursts in a row, and how many of them earn a trial */
    unsigned doubt;      /* rises when a burst loses its last packet, and falls when one does not */
    uint32_t spacing_us; /* the time that the receiver needs for one packet, or 0 */
    uint32_t too_close_us; /* a spacing at which packets were lost */
    uint32_t packet_us;    /* at least the time that the receiver last took for each, or 0 */
    uint32_t turn_us;      /* how long the last full window took, with its answer */
};

/* Where an overflow costs a time-out, a window starts wide open, so that one is enough to tell the
 * card's size. Where the last packet is repeated, it starts with what most cards hold. */
#define WINDOW_WIDE   FRAGMENTS_MAX
#define WINDOW_MODEST 8
struct window window_new(unsigned size);
void window_learn(struct window *window, const struct outcome *outcome);
/* The same for a whole burst that ended a reply, and so was not answered. */
void window_learn_unanswered(struct window *window, const struct outcome *outcome);
/* If not 0, a burst may go on past the window, with this much time between packets. */
uint32_t window_spacing(const struct window *window, uint32_t round_trip_us);
/* How long after a burst of `count` packets its answer is overdue. */
uint64_t window_overdue_us(const struct window *window, unsigned count, uint32_t round_trip_us);

/* A serial line loses nothing to haste. Its bursts only have to stay short, so that a dead line is
 * noticed and a rebooted PC is heard. `rate` is in bytes a second. */
#define LINE_RATE_UNKNOWN 4096
unsigned line_window(uint32_t rate, unsigned fragment);
/* The new estimate after a turn that moved `bytes`. */
uint32_t line_learn(uint32_t rate, uint32_t bytes, uint32_t elapsed_us);

#endif
