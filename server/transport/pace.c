#include "server/transport/pace.h"

#include <string.h>
#include <sys/param.h>

#include "server/core/trust.h"
#include "server/link/traffic.h"

#define SECOND_US 1000000
#define ECHO_US   40000 /* less than the shortest time-out of a PC */

static bool is_stream(const struct pace *pace)
{
    return pace->route.origin.kind != LINK_UDP;
}

static uint32_t line_rate(const struct pace *pace)
{
    return pace->route.line_rate ? pace->route.line_rate : pace->line_rate;
}

struct pace pace_new(const struct origin *origin)
{
    return (struct pace){
        .route = {.origin = *origin, .trusted = trust_covers(origin)},
        .fragment = FRAGMENT_MAX,
        .windows = {window_new(WINDOW_WIDE), window_new(WINDOW_WIDE)},
        .line_rate = LINE_RATE_UNKNOWN,
    };
}

void pace_follow(struct pace *pace, const struct route *route, const struct packet *packet)
{
    bool had_ceiling = pace->sizing.ceiling;

    pace->route = *route;
    pace->fragment = packet->fragment;
    pace->sizing.ceiling = is_stream(pace) ? 0 : packet->pace * FRAGMENT_UNIT;
    if (pace->sizing.ceiling && !had_ceiling)
        pace->windows[TO_PC] = window_new(WINDOW_MODEST);
    pace->figures.bytes_in += header_size(packet->flags) + packet->length;
}

void pace_send(struct pace *pace, struct packet *packets, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        packets[i].pace = pace_window(pace, FROM_PC);
        pace->figures.bytes_out += REPLY_HEADER_SIZE + packets[i].length +
                                   (packets[i].flags & PACKET_TAGGED ? PACKET_TAG_SIZE : 0);
    }
    link_send(&pace->route, packets, count);
}

unsigned pace_window(const struct pace *pace, enum direction direction)
{
    return is_stream(pace) ? line_window(line_rate(pace), pace->fragment)
                           : pace->windows[direction].size;
}

uint32_t pace_spacing_us(const struct pace *pace)
{
    return is_stream(pace) ? 0 : window_spacing(&pace->windows[TO_PC], pace->figures.round_trip_us);
}

uint64_t pace_echo_us(const struct pace *pace, size_t bytes)
{
    if (is_stream(pace))
        return (uint64_t)bytes * SECOND_US / line_rate(pace) / 2;
    return MAX(ECHO_US, pace->figures.round_trip_us);
}

void pace_learn(struct pace *pace, enum direction direction, const struct burst *burst,
                const struct bitmap *held, size_t bytes, uint64_t answered_us)
{
    struct outcome outcome = burst_outcome(burst, held);

    pace->figures.resends += outcome.sent - outcome.arrived;
    traffic_add(TRAFFIC_RESENDS, outcome.sent - outcome.arrived);
    outcome.round_trip_us = pace->figures.round_trip_us;
    if (answered_us && burst->started_us && outcome.last_arrived)
        outcome.elapsed_us = (uint32_t)MIN(answered_us - burst->started_us, UINT32_MAX);
    if (is_stream(pace))
        pace->line_rate = line_learn(pace->line_rate, (uint32_t)bytes, outcome.elapsed_us);
    else if (outcome.sent)
        window_learn(&pace->windows[direction], &outcome);
}

void pace_learn_unanswered(struct pace *pace, const struct burst *burst)
{
    struct bitmap all;

    memset(&all, UINT8_MAX, sizeof all);
    struct outcome outcome = burst_outcome(burst, &all);
    outcome.round_trip_us = pace->figures.round_trip_us;
    if (!is_stream(pace))
        window_learn_unanswered(&pace->windows[TO_PC], &outcome);
}

static bool resize(struct pace *pace, const struct packet *question, unsigned size)
{
    struct packet packet = link_answer(question, PACKET_RESIZE);

    packet.index = size / FRAGMENT_UNIT;
    if (size)
        pace_send(pace, &packet, 1);
    return size != 0;
}

bool pace_shrink(struct pace *pace, const struct packet *question, const struct packet *message,
                 const struct burst *burst, const struct bitmap *held)
{
    unsigned longest = 0, longest_arrived = 0;

    for (unsigned i = 0; i < burst->count; i++) {
        unsigned length = header_fragment_length(message, burst->indexes[i]);

        longest = MAX(longest, length);
        if (bitmap_has(held, burst->indexes[i]))
            longest_arrived = MAX(longest_arrived, length);
    }
    if (!resize(pace, question, sizing_judge(&pace->sizing, longest, longest_arrived == longest)))
        return false;
    /* These losses said nothing about the card. */
    pace->windows[FROM_PC] = window_new(WINDOW_WIDE);
    pace->windows[TO_PC] = window_new(WINDOW_MODEST);
    return true;
}

bool pace_grow(struct pace *pace, const struct packet *first)
{
    pace->sizing.misses = 0;
    return first->flags & PACKET_TURN &&
           resize(pace, first, sizing_try_larger(&pace->sizing, first->fragment));
}

/* Every sample includes some of the PC's own time, so the low ones are the true ones. */
void pace_time(struct pace *pace, uint64_t elapsed_us, bool prompted)
{
    uint32_t *estimate = &pace->figures.round_trip_us;

    if (elapsed_us >= SECOND_US)
        return;
    if (!*estimate || elapsed_us < *estimate)
        *estimate = (uint32_t)MAX(elapsed_us, 1);
    else if (prompted)
        *estimate += ((uint32_t)elapsed_us - *estimate) / 16;
}
