/* A network card holds a few packets, and the PC drains it slower than the wire fills it. What
 * overflows is the end of a burst, with its TURN, so each overflow costs the PC a time-out. Hence:
 *
 * - The window starts wide open. A good path never pays, and the first overflow tells how many
 *   packets the card holds, since that many arrive before the first loss.
 * - Losses that are scattered over a burst are noise, which a smaller window would not cure.
 * - Growth is a trial. Each one that fails makes the wait for the next four times as long.
 * - On a long path a small window would leave the PC idle. There the rest of the burst follows at
 *   the rate at which the PC drains its card. */
#include "server/link/window.h"

#include <sys/param.h>

#include "protocol/header.h"

#define PATIENCE_MIN   4
#define PATIENCE_MAX   4096
#define LONG_PATH_US   4000
#define SPACING_MIN_US 100

#define LINE_SAMPLE_MIN 512 /* bytes; a shorter turn is mostly latency */
#define LINE_RATE_MIN   100
#define LINE_RATE_MAX   (1 << 20)

struct window window_new(void)
{
    return (struct window){.size = FRAGMENTS_MAX, .step = 1, .patience = PATIENCE_MIN};
}

static void grow(struct window *window)
{
    if (window->safe) {
        window->step = MIN(2 * window->step, FRAGMENTS_MAX);
        window->patience = MAX(window->patience / 2, PATIENCE_MIN);
    } else if (++window->streak < window->patience) {
        return;
    }
    window->streak = 0;
    window->safe = window->size;
    window->size = MIN(window->size + window->step, FRAGMENTS_MAX);
}

static void shrink(struct window *window, unsigned size)
{
    if (window->safe)
        window->patience = MIN(4 * window->patience, PATIENCE_MAX);
    window->size = MAX(size, 1);
    window->safe = window->streak = 0;
    window->step = 1;
}

static bool overflowed(const struct outcome *outcome)
{
    return !outcome->last_arrived || 2 * outcome->leading >= outcome->sent ||
           3 * outcome->arrived < 2 * outcome->sent;
}

static void learn_from_loss(struct window *window, const struct outcome *outcome)
{
    if (!outcome->arrived) /* an outage says little about the card */
        shrink(window, (window->size + 1) / 2);
    else if (3 * outcome->arrived < 2 * outcome->sent)
        shrink(window, MAX(outcome->leading, outcome->arrived / 4));
    else if (overflowed(outcome))
        shrink(window, MAX(outcome->leading, 3 * outcome->arrived / 4));
}

static void learn_spacing(struct window *window, const struct outcome *outcome)
{
    uint32_t draining_us = outcome->elapsed_us - MIN(outcome->round_trip_us, outcome->elapsed_us);

    window->turn_us = outcome->elapsed_us;
    if (window->spacing_us)
        window->spacing_us -= window->spacing_us / 1024;
    else
        window->spacing_us = MAX(draining_us / outcome->sent * 5 / 4, SPACING_MIN_US);
}

static void learn_from_spaced(struct window *window, const struct outcome *outcome)
{
    if (outcome->arrived == outcome->sent)
        window->spacing_us -= window->spacing_us / 128;
    else if (outcome->leading < window->size)
        learn_from_loss(window, outcome);
    else
        window->spacing_us += window->spacing_us / (2 * outcome->arrived < outcome->sent ? 1 : 4);
}

void window_learn(struct window *window, const struct outcome *outcome)
{
    if (outcome->sent > window->size) {
        learn_from_spaced(window, outcome);
    } else if (outcome->arrived < outcome->sent) {
        if (outcome->sent > 1)
            learn_from_loss(window, outcome);
    } else if (outcome->sent == window->size) {
        if (outcome->elapsed_us)
            learn_spacing(window, outcome);
        grow(window);
    }
}

uint32_t window_spacing(const struct window *window, uint32_t round_trip_us)
{
    bool gains = (uint64_t)window->spacing_us * window->size < window->turn_us;

    return round_trip_us >= LONG_PATH_US && gains && !window->safe ? window->spacing_us : 0;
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
