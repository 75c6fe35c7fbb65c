#include "server/transport/transport.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/param.h>

#include "base/monotonic.h"
#include "server/link/traffic.h"
#include "server/transport/channel.h"

#define BUCKETS 64
/* Untrusted addresses share these by their low byte, so a sender costs no memory of its own. */
#define ADDRESS_RATES 256

static const struct rate_limit untrusted_handshakes = {.burst = 32, .interval_us = 100000};
/* A few packed bytes can be much work to decode. This is more than a serial line carries. */
static const struct rate_limit untrusted_packed = {.burst = 256, .interval_us = 5000};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct channel *channels[BUCKETS];
static struct exchange_queue answers;

static struct rate handshakes[ADDRESS_RATES], packed_fragments[ADDRESS_RATES];
static void (*submit_request)(struct exchange *exchange);
static uv_async_t wake;
static uv_timer_t timer;
static uint64_t timer_due_us = NEVER; /* no outbox has anything to send before this */

/* Where the session's channel is linked in, or would be. */
static struct channel **find(uint32_t session)
{
    struct channel **at = &channels[session % BUCKETS];

    while (*at && (*at)->session != session)
        at = &(*at)->next;
    return at;
}

static void on_timer(uv_timer_t *unused);

static void set_timer(void)
{
    uint64_t now_us = monotonic_us();

    if (timer_due_us != NEVER)
        uv_timer_start(&timer, on_timer, MAX((MAX(timer_due_us, now_us) - now_us) / 1000, 1), 0);
}

static void on_timer(uv_timer_t *unused)
{
    uint64_t now_us = monotonic_us();

    (void)unused;
    pthread_mutex_lock(&lock);
    timer_due_us = NEVER;
    for (size_t bucket = 0; bucket < BUCKETS; bucket++)
        for (struct channel *channel = channels[bucket]; channel; channel = channel->next) {
            outbox_continue(&channel->outbox, &channel->pace, now_us);
            timer_due_us = MIN(timer_due_us, outbox_due_us(&channel->outbox));
        }
    set_timer();
    pthread_mutex_unlock(&lock);
}

static void submit(struct exchange *exchange)
{
    if (!exchange)
        return;
    traffic_add(TRAFFIC_REQUESTS, 1);
    submit_request(exchange);
}

/* Start whatever a packet or a reply has left the channel with. */
static void follow_up(struct channel *channel)
{
    submit(channel_take_request(channel));
    if (outbox_due_us(&channel->outbox) < timer_due_us) {
        timer_due_us = outbox_due_us(&channel->outbox);
        uv_async_send(&wake);
    }
}

static void refuse(const struct route *route, const struct packet *packet, enum traffic drop,
                   unsigned cause)
{
    traffic_add(drop, 1);
    link_refuse(route, packet, cause);
}

/* A request without a session is one packet, and nothing is kept of it. */
static void receive_handshake(const struct route *route, const struct packet *packet, bool damaged)
{
    struct assembly assembly = {0};
    struct rate *rate = &handshakes[route->origin.address % ADDRESS_RATES];

    if (damaged || packet->kind == PACKET_POLL) {
        struct packet have = link_answer(packet, PACKET_HAVE);

        have.data = assembly.held.bits;
        have.total = have.length = FRAGMENT_BITMAP;
        if (packet->flags & PACKET_TURN)
            link_send(route, &have, 1);
    } else if (!route->trusted && !rate_take(rate, untrusted_handshakes)) {
        traffic_add(DROP_OVER_LIMIT, 1);
    } else if (assembly_add(&assembly, packet)) {
        uint8_t *data = assembly_is_whole(&assembly) ? assembly_take(&assembly) : NULL;

        assembly_clear(&assembly);
        if (data)
            submit(exchange_new(route, packet, data));
        else
            refuse(route, packet, DROP_MALFORMED, REFUSED_MALFORMED);
    }
}

static void receive_in_session(const struct route *route, const struct packet *packet, bool damaged)
{
    struct channel *channel = *find((uint32_t)packet->session);
    bool keyed = channel && channel->seal.mode != SEAL_NONE;

    /* To know the number of a trusted PC's session must not let a stranger take part in it. */
    if (!channel || (!keyed && channel->pace.route.trusted && !route->trusted)) {
        refuse(route, packet, DROP_NO_SESSION, REFUSED_NO_SESSION);
    } else if (keyed != !!(packet->flags & PACKET_TAGGED)) {
        refuse(route, packet, DROP_BAD_TAG, REFUSED_BAD_TAG);
    } else {
        channel_receive(channel, route, packet, damaged, monotonic_us());
        follow_up(channel);
    }
}

static void receive(const struct route *route, const struct packet *packet, bool damaged)
{
    bool packed = packet->flags & PACKET_PACKED;
    struct rate *rate = &packed_fragments[route->origin.address % ADDRESS_RATES];

    pthread_mutex_lock(&lock);
    if ((packet->kind == PACKET_REQUEST && !header_fits(packet)) ||
        (packed && route->origin.kind == LINK_UDP))
        refuse(route, packet, DROP_MALFORMED, REFUSED_MALFORMED);
    else if (packed && !route->trusted && !rate_take(rate, untrusted_packed))
        traffic_add(DROP_OVER_LIMIT, 1);
    else if (packet->session)
        receive_in_session(route, packet, damaged);
    else
        receive_handshake(route, packet, damaged);
    pthread_mutex_unlock(&lock);
}

static void receive_whole(const struct route *route, const struct packet *packet)
{
    receive(route, packet, false);
}

static void receive_damaged(const struct route *route, const struct packet *header)
{
    receive(route, header, true);
}

static void answer(struct channel *channel, struct exchange *exchange)
{
    channel_answer(channel, exchange, monotonic_us());
    follow_up(channel);
}

/* The reply to a handshake or a goodbye has no channel to keep it. */
static void answer_once(struct exchange *exchange)
{
    struct packet packet = outbox_first_packet(exchange);
    struct pace pace = pace_new(&exchange->route.origin);

    pace_follow(&pace, &exchange->route, &exchange->request);
    pace_send(&pace, &packet, 1);
    exchange_free(exchange);
}

static void on_wake(uv_async_t *async)
{
    (void)async;
    pthread_mutex_lock(&lock);
    for (struct exchange *exchange; (exchange = exchange_pop(&answers));) {
        struct channel *channel = *find((uint32_t)exchange->request.session);

        if (channel)
            answer(channel, exchange);
        else
            answer_once(exchange);
    }
    set_timer();
    pthread_mutex_unlock(&lock);
}

/* To wake the loop thread takes a third as long as all the rest of a small read, so a reply on UDP
 * leaves from the caller's thread. */
void transport_answer(struct exchange *exchange)
{
    pthread_mutex_lock(&lock);
    struct channel *channel = *find((uint32_t)exchange->request.session);
    if (channel && channel->pace.route.origin.kind == LINK_UDP) {
        answer(channel, exchange);
    } else {
        exchange_push(&answers, exchange);
        uv_async_send(&wake);
    }
    pthread_mutex_unlock(&lock);
}

bool transport_admit(uint32_t session, const struct origin *origin, const struct seal *seal,
                     struct exchange *answered)
{
    struct channel *channel = channel_new(session, origin, seal, answered);

    pthread_mutex_lock(&lock);
    *find(session) = channel;
    pthread_mutex_unlock(&lock);
    return channel != NULL;
}

void transport_dismiss(uint32_t session)
{
    pthread_mutex_lock(&lock);
    struct channel **at = find(session), *channel = *at;
    if (channel) {
        *at = channel->next;
        channel_free(channel);
    }
    pthread_mutex_unlock(&lock);
}

struct pace_figures transport_figures(uint32_t session)
{
    struct pace_figures figures = {0};

    pthread_mutex_lock(&lock);
    const struct channel *channel = *find(session);
    if (channel) {
        figures = channel->pace.figures;
        figures.window_in = pace_window(&channel->pace, FROM_PC);
        figures.window_out = pace_window(&channel->pace, TO_PC);
    }
    pthread_mutex_unlock(&lock);
    return figures;
}

void transport_stop(void)
{
    for (struct exchange *exchange; (exchange = exchange_pop(&answers));)
        exchange_free(exchange);
    uv_close((uv_handle_t *)&wake, NULL);
    uv_close((uv_handle_t *)&timer, NULL);
}

void transport_start(uv_loop_t *loop, void (*submit_to)(struct exchange *exchange))
{
    submit_request = submit_to;
    uv_async_init(loop, &wake, on_wake);
    uv_timer_init(loop, &timer);
    link_set_receiver((struct link_receiver){receive_whole, receive_damaged});
}
