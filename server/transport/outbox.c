#include "server/transport/outbox.h"

#include <limits.h>
#include <string.h>
#include <sys/param.h>

#define REPEAT_MAX_US 250000 /* by then the PC has asked by itself */

static struct packet reply_header(const struct exchange *exchange, const struct packet *question)
{
    struct packet header = link_answer(question, exchange->refusal ? PACKET_REFUSED : PACKET_REPLY);

    header.index = exchange->refusal;
    header.total = (unsigned)exchange->reply_size;
    header.data = exchange->reply;
    memcpy(header.head, exchange->reply_head, sizeof exchange->reply_head);
    memcpy(header.tag, exchange->reply_tag, sizeof header.tag);
    return header;
}

struct packet outbox_first_packet(const struct exchange *exchange)
{
    struct packet packet = reply_header(exchange, &exchange->request);

    packet.length = header_fragment_length(&packet, 0);
    return packet;
}

/* A trailer must fit in the PC's buffer beside the last fragment, and be the last thing to land
 * there. Longer replies gain more by going from the last fragment down. A trailer is neither
 * tagged nor encrypted, so a PC with a key gets none, whatever its HELLO said. */
static bool sends_trailer(const struct outbox *outbox, const struct pace *pace)
{
    const struct packet *header = &outbox->header;
    unsigned last = header_fragments(header) - 1;

    return outbox->exchange->has_trailer && outbox->exchange->seal.mode == SEAL_NONE &&
           pace->sizing.ceiling && last < 2 &&
           header_fragment_length(header, last) + TRAILER_SIZE <= header->fragment;
}

static struct packet packet_of_burst(const struct outbox *outbox, unsigned at)
{
    struct packet packet = outbox->header;

    packet.index = outbox->burst.indexes[at];
    packet.length = header_fragment_length(&packet, packet.index);
    if (packet.length)
        packet.data += (size_t)packet.index * packet.fragment;
    if (at + 1 < outbox->burst.count)
        packet.flags &= ~PACKET_TURN;
    if (packet.trailer && packet.index + 1 == header_fragments(&packet))
        packet.flags |= PACKET_TRAILER;
    return packet;
}

static void send_up_to(struct outbox *outbox, struct pace *pace, unsigned end, uint64_t now_us)
{
    struct packet packets[FRAGMENTS_MAX];
    size_t count = 0;

    for (; outbox->sent < end; count++) {
        packets[count] = packet_of_burst(outbox, outbox->sent++);
        outbox->sent_bytes += REPLY_HEADER_SIZE + packets[count].length;
    }
    outbox->sent_us = now_us;
    pace_send(pace, packets, count);
}

/* Nothing answers the burst that completes a reply, so that one is repeated only if it is the
 * longest so far. A released driver, which has no ceiling, would take a repeat for a new turn. */
static uint64_t first_repeat_us(const struct outbox *outbox, const struct pace *pace)
{
    const struct window *window = &pace->windows[TO_PC];
    const struct burst *burst = &outbox->burst;
    unsigned lacking = burst_plan(&outbox->held, header_fragments(&outbox->header), UINT_MAX).count;

    if (!pace->sizing.ceiling || burst->count < 2 || burst->count > window->size ||
        (burst->count - burst->begins_short <= window->proven && burst->count == lacking))
        return 0;
    return window_overdue_us(window, burst->count, pace->figures.round_trip_us);
}

static void send_burst(struct outbox *outbox, struct pace *pace, uint64_t now_us)
{
    unsigned window = pace_window(pace, TO_PC);

    outbox->spacing_us = pace_spacing_us(pace);
    unsigned fragments = header_fragments(&outbox->header);
    unsigned most = outbox->spacing_us ? FRAGMENTS_MAX : window;
    outbox->header.trailer = sends_trailer(outbox, pace) ? outbox->exchange->trailer : NULL;
    /* A driver that can be told a size also saves a copy if fragments come from the last down. */
    outbox->burst = pace->sizing.ceiling && !outbox->header.trailer
                        ? burst_plan_down(&outbox->held, fragments, most)
                        : burst_plan(&outbox->held, fragments, most);
    outbox->burst.begins_short =
        outbox->burst.count > 1 && packet_of_burst(outbox, 0).length < outbox->header.fragment;
    outbox->burst.started_us = now_us;
    outbox->sent = 0;
    outbox->sent_bytes = 0;
    outbox->repeat_us = first_repeat_us(outbox, pace);
    /* Half a window leaves the card room for the unevenness of what follows. */
    if (outbox->burst.count > window)
        send_up_to(outbox, pace, (window + 1) / 2, now_us);
    else if (outbox->burst.count)
        send_up_to(outbox, pace, outbox->burst.count, now_us);
}

void outbox_begin(struct outbox *outbox, struct pace *pace, uint64_t now_us)
{
    outbox->header = reply_header(outbox->exchange, &outbox->exchange->request);
    send_burst(outbox, pace, now_us);
}

static void send_spaced(struct outbox *outbox, struct pace *pace, uint64_t now_us)
{
    uint64_t waited_us = now_us - outbox->sent_us;
    /* After a pause of the host's, to catch up would overflow the card. */
    unsigned due =
        (unsigned)MIN(waited_us / outbox->spacing_us, (pace_window(pace, TO_PC) + 1) / 2);

    send_up_to(outbox, pace, MIN(outbox->sent + due, outbox->burst.count),
               now_us - waited_us % outbox->spacing_us);
}

/* The card may still be full, so this goes on at growing intervals. */
static void repeat_last(struct outbox *outbox, struct pace *pace, uint64_t now_us)
{
    struct packet last = packet_of_burst(outbox, outbox->burst.count - 1);

    outbox->burst.is_repeated = true;
    outbox->repeat_us = 2 * (now_us - outbox->sent_us);
    if (outbox->repeat_us > REPEAT_MAX_US)
        outbox->repeat_us = 0;
    pace_send(pace, &last, 1);
}

uint64_t outbox_due_us(const struct outbox *outbox)
{
    if (outbox->sent < outbox->burst.count)
        return outbox->sent_us + outbox->spacing_us;
    return outbox->burst.count && outbox->repeat_us ? outbox->sent_us + outbox->repeat_us : NEVER;
}

void outbox_continue(struct outbox *outbox, struct pace *pace, uint64_t now_us)
{
    if (now_us < outbox_due_us(outbox))
        return;
    if (outbox->sent < outbox->burst.count)
        send_spaced(outbox, pace, now_us);
    else
        repeat_last(outbox, pace, now_us);
}

void outbox_answer(struct outbox *outbox, struct pace *pace, const struct packet *question,
                   uint64_t now_us)
{
    struct bitmap held = {0};
    bool polled = question->kind == PACKET_POLL;

    if (polled && question->length)
        memcpy(held.bits, question->data, MIN(question->length, sizeof held.bits));
    if (pace->sizing.ceiling && question->fragment != outbox->header.fragment)
        outbox->burst.count = outbox->sent = 0; /* the PC has started again, at another size */
    if (outbox->sent < outbox->burst.count)
        return; /* the turn has not been passed yet */
    if (!burst_outcome(&outbox->burst, &held).arrived && outbox->burst.count &&
        now_us - outbox->sent_us < pace_echo_us(pace, outbox->sent_bytes))
        return;
    if (pace_shrink(pace, question, &outbox->header, &outbox->burst, &held))
        return;
    if (polled)
        pace_learn(pace, TO_PC, &outbox->burst, &held, outbox->sent_bytes, now_us);
    outbox->is_polled = true;
    outbox->held = held;
    outbox->header = reply_header(outbox->exchange, question);
    send_burst(outbox, pace, now_us);
}

void outbox_acknowledge(struct outbox *outbox, struct pace *pace, uint64_t now_us)
{
    if (!outbox->burst.count)
        return;
    pace->sizing.passed += outbox->header.total >= outbox->header.fragment;
    /* After a POLL, what the PC has followed may be an earlier copy of the burst. */
    if (!outbox->is_polled)
        pace_time(pace, now_us - outbox->burst.started_us, false);
    pace_learn_unanswered(pace, &outbox->burst);
    outbox->burst.count = outbox->sent = 0;
}

void outbox_clear(struct outbox *outbox)
{
    exchange_free(outbox->exchange);
    *outbox = (struct outbox){0};
}
