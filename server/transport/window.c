/* A network card holds a few packets, and the PC drains it slower than the wire fills it. What
 * overflows is the end of a burst, with its TURN, so each overflow costs the PC a wait. Hence:
 *
 * - The first overflow tells how many packets the card holds, since that many arrive before the
 *   first loss.
 * - Noise is not cured by a smaller window. So a few losses in a burst of a size that has come
 *   through before only raise doubt, and it takes mounting doubt to shrink the window.
 * - Growth is a trial. Each one that fails makes the wait for the next four times as long. Once an
 *   overflow has shown the card's size, the wait starts long.
 * - Nearby, a window does not grow past its first size. There is little to gain, and QEMU's NE2000
 *   can go deaf for good: if its ring fills just before the packet driver clears the interrupt,
 *   nothing raises that again.
 * - On a long path a small window would leave the PC idle. There the rest of the burst follows at
 *   the rate at which the PC drains its card. */
#include "server/transport/window.h"

#include <sys/param.h>

#define PATIENCE_MIN   4
#define PATIENCE_SIZED 256
#define PATIENCE_MAX   4096
#define CERTAIN_LOSS   5 /* packets; noise seldom takes that many, and a third of the burst */
#define DOUBT_STEP     4 /* so doubt mounts if more than one burst in five loses its end */
#define DOUBT_MAX      12
#define SHORT_TRIP_US  1000
#define LONG_TRIP_US   4000
#define SPACING_MIN_US 100
#define JITTER_US      4000

#define LINE_SAMPLE_MIN 512 /* bytes; a shorter turn is mostly latency */
#define LINE_RATE_MIN   100
#define LINE_RATE_MAX   (1 << 20)

struct window window_new(unsigned size)
{
    return (struct window){.size = size, .first_size = size, .step = 1, .patience = PATIENCE_MIN};
}

static void grow(struct window *window, uint32_t round_trip_us)
{
    unsigned most = round_trip_us < SHORT_TRIP_US ? window->first_size : FRAGMENTS_MAX;

    if (window->size >= most) {
        window->on_trial = false;
        return;
    }
    if (window->on_trial) {
        window->step = MIN(2 * window->step, FRAGMENTS_MAX);
        window->patience = MAX(window->patience / 2, PATIENCE_MIN);
    } else if (++window->streak < window->patience) {
        return;
    }
    window->streak = 0;
    window->on_trial = true;
    window->size = MIN(window->size + window->step, most);
}

static void shrink(struct window *window, unsigned size)
{
    if (window->on_trial)
        window->patience = MIN(4 * window->patience, PATIENCE_MAX);
    window->size = MAX(size, 1);
    window->proven = MIN(window->proven, window->size);
    window->on_trial = false;
    window->has_shrunk = true;
    window->streak = window->doubt = 0;
    window->step = 1;
}

/* How many packets of full size have come through back to back. */
static unsigned full_run(const struct outcome *outcome)
{
    return outcome->leading - (outcome->begins_short && outcome->leading);
}

static void learn_from_overflow(struct window *window, const struct outcome *outcome, unsigned size)
{
    shrink(window, size);
    if (outcome->leading == outcome->arrived && outcome->sent - outcome->arrived > 1)
        window->patience = MAX(window->patience, PATIENCE_SIZED);
}

static void learn_from_loss(struct window *window, const struct outcome *outcome)
{
    unsigned lost = outcome->sent - outcome->arrived;
    bool at_the_end = !outcome->last_arrived || 2 * outcome->leading >= outcome->sent;

    if (lost >= CERTAIN_LOSS && !outcome->arrived) /* an outage says little about the card */
        shrink(window, outcome->sent / 2);
    else if (lost >= CERTAIN_LOSS && 3 * lost >= outcome->sent)
        learn_from_overflow(window, outcome, MAX(full_run(outcome), outcome->arrived / 4));
    else if (at_the_end && outcome->sent > window->proven)
        learn_from_overflow(window, outcome, MAX(window->proven, 3 * outcome->arrived / 4));
    else if (!outcome->last_arrived && (window->doubt += DOUBT_STEP) >= DOUBT_MAX)
        shrink(window, 3 * window->proven / 4);
}

static void learn_spacing(struct window *window, const struct outcome *outcome)
{
    window->turn_us = outcome->elapsed_us;
    window->too_close_us -= window->too_close_us / 1024;
    window->spacing_us = MAX(window->packet_us, window->too_close_us) * 9 / 8;
}

static void learn_from_spaced(struct window *window, const struct outcome *outcome)
{
    if (outcome->arrived == outcome->sent) {
        window->too_close_us -= window->too_close_us / 256;
        window->spacing_us -= window->spacing_us / 16;
    } else if (outcome->arrived) {
        /* What arrived beyond the card's fill was drained while the burst lasted. */
        unsigned drained = outcome->arrived - MIN(window->size, outcome->arrived);
        unsigned offered = outcome->sent - window->size;

        window->too_close_us = window->spacing_us * offered / MAX(drained, (offered + 1) / 2);
    }
    window->spacing_us = MAX(window->spacing_us, MAX(window->too_close_us, SPACING_MIN_US) * 9 / 8);
}

/* What would have become of the burst without the repeat. Until the receiver has been timed, a
 * repeat may just have been too early. */
static struct outcome without_repeat(const struct window *window, struct outcome outcome)
{
    bool is_whole = outcome.arrived == outcome.sent;

    if (!outcome.is_repeated || !outcome.last_arrived || (is_whole && !window->packet_us))
        return outcome;
    outcome.last_arrived = false;
    outcome.arrived--;
    outcome.leading -= is_whole;
    return outcome;
}

static void learn_size(struct window *window, const struct outcome *outcome)
{
    window->proven = MAX(window->proven, full_run(outcome));
    if (outcome->last_arrived && window->doubt && 2 * outcome->sent > window->proven)
        window->doubt--;
    if (outcome->arrived < outcome->sent && outcome->sent > 1)
        learn_from_loss(window, outcome);
    else if (outcome->arrived == window->size)
        grow(window, outcome->round_trip_us);
}

void window_learn(struct window *window, const struct outcome *outcome)
{
    struct outcome at_first = without_repeat(window, *outcome);

    if (outcome->sent > window->size) {
        learn_from_spaced(window, outcome);
        return;
    }
    if (outcome->elapsed_us && outcome->round_trip_us) {
        uint32_t draining_us =
            outcome->elapsed_us - MIN(outcome->round_trip_us, outcome->elapsed_us);

        window->packet_us = MAX(draining_us / outcome->arrived, SPACING_MIN_US);
        if (outcome->arrived == window->size && !outcome->is_repeated)
            learn_spacing(window, outcome);
    }
    learn_size(window, &at_first);
}

/* After a repeat, the PC may have needed it or may only have been idle. */
void window_learn_unanswered(struct window *window, const struct outcome *outcome)
{
    if (!outcome->is_repeated)
        window_learn(window, outcome);
    else if (!window->has_shrunk)
        window->proven = MAX(window->proven, full_run(outcome));
}

/* On a slow PC much of a round trip is its own work, which no spacing saves. */
uint32_t window_spacing(const struct window *window, uint32_t round_trip_us)
{
    bool is_far = round_trip_us >= LONG_TRIP_US && 2 * round_trip_us > window->turn_us;

    return is_far && !window->on_trial ? window->spacing_us : 0;
}

uint64_t window_overdue_us(const struct window *window, unsigned count, uint32_t round_trip_us)
{
    return (round_trip_us + (uint64_t)count * window->packet_us) * 3 / 2 + JITTER_US;
}

unsigned line_window(uint32_t rate, unsigned fragment)
{
    return MIN(MAX(rate / fragment, 1), FRAGMENTS_MAX);
}

uint32_t line_learn(uint32_t rate, uint32_t bytes, uint32_t elapsed_us)
{
    if (bytes < LINE_SAMPLE_MIN || !elapsed_us)
        return rate;
    uint64_t measured = (uint64_t)bytes * 1000000 / elapsed_us;
    return (uint32_t)MIN(MAX(measured, LINE_RATE_MIN), LINE_RATE_MAX);
}
