/* A network card holds a few packets, and the PC drains it slower than the wire fills it. What
 * overflows is the end of a burst, with its TURN, so each overflow costs the PC a time-out. Hence:
 *
 * - The window starts wide open. A good pace never pays, and the first overflow tells how many
 *   packets the card holds, since that many arrive before the first loss.
 * - Noise is not cured by a smaller window. So a few losses in a burst of a size that has come
 *   through before only raise doubt, and it takes mounting doubt to shrink the window.
 * - Growth is a trial. Each one that fails makes the wait for the next four times as long. Once an
 *   overflow has shown the card's size, the wait starts long: a time-out costs as much as hundreds
 *   of round trips on a LAN.
 * - On a long pace a small window would leave the PC idle. There the rest of the burst follows at
 *   the rate at which the PC drains its card. */
#include "server/transport/window.h"

#include <sys/param.h>

#include "protocol/header.h"

#define PATIENCE_MIN   4
#define PATIENCE_SIZED 256
#define PATIENCE_MAX   4096
#define CERTAIN_LOSS   5 /* packets; noise seldom takes that many, and a third of the burst */
#define DOUBT_STEP     4 /* so doubt mounts if more than one burst in five loses its end */
#define DOUBT_MAX      12
#define LONG_TRIP_US   4000
#define SPACING_MIN_US 100
#define JITTER_US      4000

#define LINE_SAMPLE_MIN 512 /* bytes; a shorter turn is mostly latency */
#define LINE_RATE_MIN   100
#define LINE_RATE_MAX   (1 << 20)

struct window window_new(void)
{
    return (struct window){.size = FRAGMENTS_MAX, .step = 1, .patience = PATIENCE_MIN};
}

static void grow(struct window *window)
{
    if (window->on_trial) {
        window->step = MIN(2 * window->step, FRAGMENTS_MAX);
        window->patience = MAX(window->patience / 2, PATIENCE_MIN);
    } else if (++window->streak < window->patience) {
        return;
    }
    window->streak = 0;
    window->on_trial = true;
    window->size = MIN(window->size + window->step, FRAGMENTS_MAX);
}

static void shrink(struct window *window, unsigned size)
{
    if (window->on_trial)
        window->patience = MIN(4 * window->patience, PATIENCE_MAX);
    window->size = MAX(size, 1);
    window->proven = MIN(window->proven, window->size);
    window->on_trial = false;
    window->streak = window->doubt = 0;
    window->step = 1;
}

static void learn_from_overflow(struct window *window, const struct outcome *outcome)
{
    shrink(window, MAX(outcome->leading, outcome->arrived / 4));
    if (outcome->leading == outcome->arrived)
        window->patience = MAX(window->patience, PATIENCE_SIZED);
}

static void learn_from_loss(struct window *window, const struct outcome *outcome)
{
    unsigned lost = outcome->sent - outcome->arrived;
    bool at_the_end = !outcome->last_arrived || 2 * outcome->leading >= outcome->sent;

    if (lost >= CERTAIN_LOSS && !outcome->arrived) /* an outage says little about the card */
        shrink(window, outcome->sent / 2);
    else if (lost >= CERTAIN_LOSS && 3 * lost >= outcome->sent)
        learn_from_overflow(window, outcome);
    else if (at_the_end && outcome->sent > window->proven)
        shrink(window, MAX(window->proven, 3 * outcome->arrived / 4));
    else if (!outcome->last_arrived && (window->doubt += DOUBT_STEP) >= DOUBT_MAX)
        shrink(window, 3 * window->proven / 4);
}

static void learn_spacing(struct window *window, const struct outcome *outcome)
{
    uint32_t draining_us = outcome->elapsed_us - MIN(outcome->round_trip_us, outcome->elapsed_us);

    window->turn_us = outcome->elapsed_us;
    window->too_close_us -= window->too_close_us / 1024;
    window->spacing_us = MAX(draining_us / MAX(outcome->sent, 1), SPACING_MIN_US);
    window->spacing_us = MAX(window->spacing_us, window->too_close_us) * 9 / 8;
}

static void learn_from_spaced(struct window *window, const struct outcome *outcome)
{
    if (outcome->arrived == outcome->sent) {
        window->too_close_us -= window->too_close_us / 256;
        window->spacing_us -= window->spacing_us / 16;
    } else if (outcome->arrived) {
        window->too_close_us = window->spacing_us;
        if (2 * outcome->arrived < outcome->sent)
            window->too_close_us *= 2;
    }
    window->spacing_us = MAX(window->spacing_us, MAX(window->too_close_us, SPACING_MIN_US) * 9 / 8);
}

void window_learn(struct window *window, const struct outcome *outcome)
{
    if (outcome->sent > window->size) {
        learn_from_spaced(window, outcome);
        return;
    }
    window->proven = MAX(window->proven, outcome->leading);
    if (outcome->last_arrived && window->doubt && 2 * outcome->sent > window->proven)
        window->doubt--;
    if (outcome->arrived < outcome->sent && outcome->sent > 1) {
        learn_from_loss(window, outcome);
    } else if (outcome->arrived == window->size) {
        if (outcome->elapsed_us && outcome->round_trip_us)
            learn_spacing(window, outcome);
        grow(window);
    }
}

uint32_t window_spacing(const struct window *window, uint32_t round_trip_us)
{
    bool gains = (uint64_t)window->spacing_us * window->size < window->turn_us;

    return round_trip_us >= LONG_TRIP_US && gains && !window->on_trial ? window->spacing_us : 0;
}

uint64_t window_overdue_us(const struct window *window, unsigned count, uint32_t round_trip_us)
{
    return (round_trip_us + (uint64_t)count * window->spacing_us) * 3 / 2 + JITTER_US;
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
