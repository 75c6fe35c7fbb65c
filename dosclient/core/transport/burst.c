/* The PC's side of "Bursts" in docs/protocol.md.
 *
 * A reply's data lands straight in the caller's buffer, before it has been checked. That is safe
 * because a fragment is placed only in the server's turn, only in a slot that has not arrived, and
 * is marked as arrived only once it has proved sound. */
#include "dosclient/core/transport/fragments.h"
#include "dosclient/core/transport/link.h"

#define TIMEOUT_MAX 12 /* ticks */
#define KIND        ((u8)(incoming.kind & PACKET_KIND_MASK))

volatile u8 turn = PACKET_REPLY;
u16 timeout = TIMEOUT_MIN;
struct far outgoing;
volatile struct reply_packet incoming;
volatile struct far landing;

static volatile struct {
    u8 delivered[FRAGMENT_BITMAP_MAX]; /* the request's fragments that the server has */
    u8 arrived[FRAGMENT_BITMAP_MAX];   /* the reply's fragments that the PC has */
    u16 last_burst;                    /* a digest of which fragments it had */
} sofar;
static volatile u8 window;         /* how many packets the next burst may have */
static volatile u8 has_progressed; /* since `deadline` was set */
static u16 patience, deadline;

int burst_overdue(void)
{
    now();
    if (has_progressed) {
        has_progressed = 0;
        deadline = last_now + patience;
    }
    return last_now - deadline;
}

void burst_forget(void)
{
    fragment_bytes = driver.packet.fragment * FRAGMENT_UNIT;
    message.received = 0;
    clear(&sofar, sizeof sofar);
}

static int place_fragment(void)
{
    if (incoming.total > REQUEST_HEAD.room ||
        REQUEST_HEAD.room - incoming.total < incoming.head.gap || incoming.length == NO_FRAGMENT ||
        fragment_size(incoming.total, incoming.index) != incoming.length)
        return PLACE_DROP;
    if (message.received) {
        /* A restarted server answers afresh, and two answers must not be mixed. */
        if (!same(&message.reply, &incoming.head, sizeof message.reply))
            burst_forget();
        if (bitmap_has(sofar.arrived, incoming.index))
            return PLACE_SKIP;
    }
    if (!message.received)
        copy(&message.reply, &incoming.head, sizeof message.reply);
    landing.segment = message.data.receive.segment;
    landing.offset = fragment_at(incoming.index) + incoming.head.gap + message.data.receive.offset;
    return PLACE_LAND;
}

int burst_place(void)
{
    if (incoming.fragment != driver.packet.fragment ||
        !same(&incoming.exchange, &driver.packet.exchange, sizeof incoming.exchange))
        return PLACE_DROP;
    if (KIND == PACKET_REPLY)
        return place_fragment();
    if (incoming.length > sizeof sofar.delivered)
        return PLACE_DROP;
    landing.segment = own_segment();
    landing.offset = OFFSET(sofar.delivered);
    return PLACE_LAND;
}

void burst_take(void)
{
    window = incoming.pace;
    switch (KIND) {
    case PACKET_REPLY:
        message.received += incoming.length;
        if (message.received == incoming.total) {
            message.code = CALL_OK;
            break;
        }
        bitmap_add(sofar.arrived, incoming.index);
        has_progressed = 1;
        break;
    case PACKET_REFUSED:
        message.code = incoming.index | CALL_REFUSED;
        break;
    case PACKET_WORKING:
        if (patience == PATIENCE)
            has_progressed = 1;
    }
    if (incoming.kind & PACKET_TURN || message.code != CALL_NO_ANSWER)
        turn = KIND;
}

static void send(void)
{
    if (driver.tag_size)
        driver.packet.kind |= PACKET_TAGGED;
    (*link_send)();
}

static void send_and_pass_turn(void)
{
    driver.packet.kind |= PACKET_TURN;
    turn = SERVERS_TURN;
    send();
}

static void send_poll(void)
{
    driver.packet.kind = PACKET_POLL;
    driver.packet.length = sizeof sofar.arrived;
    outgoing.segment = own_segment();
    outgoing.offset = OFFSET(sofar.arrived);
    send_and_pass_turn();
}

/* Only the last packet of a burst passes the turn, so each waits in `driver.packet` until it is
 * known whether another follows. A burst that differs from the one before counts as progress. */
static void send_request(void)
{
    static u16 index, left, digest;

    index = digest = 0;
    left = driver.packet.total;
    outgoing.segment = message.data.send.segment;
    for (;; index++, left -= fragment_bytes) {
        if (!bitmap_has(sofar.delivered, index)) {
            if (digest) {
                if (window <= 1)
                    break;
                window--;
                send();
            }
            driver.packet.kind = PACKET_REQUEST;
            driver.packet.index = index;
            driver.packet.length = left < fragment_bytes ? left : fragment_bytes;
            outgoing.offset = driver.packet.total - left + message.data.send.offset;
            digest += index + 1;
        }
        if (left <= fragment_bytes)
            break;
    }
    if (!digest) {
        send_poll();
        return;
    }
    send_and_pass_turn();
    if (digest != sofar.last_burst) {
        has_progressed = 1;
        burst_overdue(); /* the patience runs from here, not from the end of the next wait */
    }
    sofar.last_burst = digest;
}

/* The time-out grows with each silence, and shrinks while answers take less than half of it. */
static void await_turn(void)
{
    static u16 halfway;

    halfway = (timeout - 1) / 2 + last_now;
    link_wait();
    if (turn == SERVERS_TURN) {
        turn = PACKET_REPLY;
        if (!session_exists()) /* the server keeps nothing that could be polled */
            turn = PACKET_HAVE;
        driver.resends++;
        if (timeout < TIMEOUT_MAX)
            timeout++;
    } else if ((int)(last_now - halfway) < 0) {
        timeout--;
    }
}

void burst_carry(void)
{
    patience = driver.patience;
    if (server_is_silent) /* DOS tries the second FAT before it tells the user */
        patience = SHORT_PATIENCE;
    burst_forget();
    driver.packet.total = message.data.send_size;
    message.code = CALL_NO_ANSWER;
    turn = PACKET_HAVE;
    server_is_silent = 0;
    for (;;) {
        if (turn == PACKET_REPLY)
            send_poll();
        else
            send_request();
        await_turn();
        if (message.code != CALL_NO_ANSWER)
            break;
        if (burst_overdue() >= 0) {
            server_is_silent = 1;
            timeout = TIMEOUT_MIN;
            break;
        }
    }
    link_finish();
}
