#include "server/link/path.h"

#include <sys/param.h>

#include "server/link/traffic.h"
#include "server/trust.h"

#define SECOND_US 1000000
#define ECHO_US   40000 /* less than the shortest time-out of a PC */

static bool is_stream(const struct path *path)
{
    return path->route.origin.kind != LINK_UDP;
}

static uint32_t line_rate(const struct path *path)
{
    return path->route.line_rate ? path->route.line_rate : path->line_rate;
}

struct path path_new(const struct origin *origin)
{
    return (struct path){
        .route = {.origin = *origin, .trusted = trust_covers(origin)},
        .fragment = FRAGMENT_MAX,
        .windows = {window_new(), window_new()},
        .line_rate = LINE_RATE_UNKNOWN,
    };
}

void path_follow(struct path *path, const struct route *route, const struct packet *packet)
{
    path->route = *route;
    path->fragment = packet->fragment;
    path->figures.bytes_in += header_size(packet->flags) + packet->length;
}

void path_send(struct path *path, struct packet *packets, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        packets[i].pace = path_window(path, FROM_PC);
        path->figures.bytes_out += REPLY_HEADER_SIZE + packets[i].length +
                                   (packets[i].flags & PACKET_TAGGED ? PACKET_TAG_SIZE : 0);
    }
    link_send(&path->route, packets, count);
}

unsigned path_window(const struct path *path, enum direction direction)
{
    return is_stream(path) ? line_window(line_rate(path), path->fragment)
                           : path->windows[direction].size;
}

uint32_t path_spacing_us(const struct path *path)
{
    return is_stream(path) ? 0 : window_spacing(&path->windows[TO_PC], path->figures.round_trip_us);
}

uint64_t path_echo_us(const struct path *path, size_t bytes)
{
    if (is_stream(path))
        return (uint64_t)bytes * SECOND_US / line_rate(path) / 2;
    return MAX(ECHO_US, path->figures.round_trip_us);
}

void path_learn(struct path *path, enum direction direction, const struct burst *burst,
                const struct bitmap *held, size_t bytes, uint64_t answered_us)
{
    struct outcome outcome = burst_outcome(burst, held);

    path->figures.resends += outcome.sent - outcome.arrived;
    traffic_add(TRAFFIC_RESENDS, outcome.sent - outcome.arrived);
    outcome.round_trip_us = path->figures.round_trip_us;
    if (answered_us && burst->started_us && outcome.last_arrived)
        outcome.elapsed_us = (uint32_t)MIN(answered_us - burst->started_us, UINT32_MAX);
    if (is_stream(path))
        path->line_rate = line_learn(path->line_rate, (uint32_t)bytes, outcome.elapsed_us);
    else if (outcome.sent)
        window_learn(&path->windows[direction], &outcome);
}

/* Every sample includes some of the PC's own time, so the low ones are the true ones. */
void path_time(struct path *path, uint64_t elapsed_us, bool prompted)
{
    uint32_t *estimate = &path->figures.round_trip_us;

    if (elapsed_us >= SECOND_US)
        return;
    if (!*estimate || elapsed_us < *estimate)
        *estimate = (uint32_t)MAX(elapsed_us, 1);
    else if (prompted)
        *estimate += ((uint32_t)elapsed_us - *estimate) / 16;
}
