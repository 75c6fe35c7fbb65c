#include "server/link/dialogue.h"

#include <stdlib.h>

#include "protocol/device.h"
#include "protocol/message.h"
#include "server/link/traffic.h"

#define WORKING_MAX_US 30000000

static const struct rate_limit untrusted_requests = {.burst = 2000, .interval_us = 500};

struct dialogue *dialogue_new(uint32_t session, const struct origin *origin,
                              const struct seal *seal, struct exchange *answered)
{
    struct dialogue *dialogue = calloc(1, sizeof *dialogue);

    if (!dialogue) {
        exchange_free(answered);
        return NULL;
    }
    dialogue->session = session;
    dialogue->seal = *seal;
    dialogue->path = path_new(origin);
    dialogue->delivery.exchange = answered;
    dialogue->has_number = answered != NULL;
    dialogue->number = answered ? (uint32_t)answered->request.number : 0;
    return dialogue;
}

void dialogue_free(struct dialogue *dialogue)
{
    assembly_clear(&dialogue->assembly);
    delivery_clear(&dialogue->delivery);
    exchange_free(dialogue->waiting);
    free(dialogue);
}

static void drop(struct dialogue *dialogue, enum traffic cause)
{
    dialogue->path.figures.drops++;
    traffic_add(cause, 1);
}

static void start_gathering(struct dialogue *dialogue, uint32_t number)
{
    assembly_clear(&dialogue->assembly);
    dialogue->gathering = true;
    dialogue->gathered_number = number;
    dialogue->invited = (struct burst){0};
    dialogue->brought = 0;
}

static void invite(struct dialogue *dialogue, const struct packet *fragment, uint64_t now_us)
{
    dialogue->invited = burst_plan(&dialogue->assembly.held, header_fragments(fragment),
                                   path_window(&dialogue->path, FROM_PC));
    dialogue->invited.started_us = now_us;
    dialogue->brought = 0;
}

static void judge_burst(struct dialogue *dialogue, uint64_t now_us)
{
    path_learn(&dialogue->path, FROM_PC, &dialogue->invited, &dialogue->assembly.held,
               dialogue->brought, now_us);
}

static void send_have(struct dialogue *dialogue, const struct packet *question, uint64_t now_us)
{
    struct packet have = link_answer(question, PACKET_HAVE);
    uint64_t asked_us = dialogue->invited.started_us;

    if (asked_us && !dialogue->brought &&
        now_us - asked_us < path_echo_us(&dialogue->path, REPLY_HEADER_SIZE + FRAGMENT_BITMAP))
        return;
    judge_burst(dialogue, now_us);
    if (dialogue->assembly.data)
        invite(dialogue, &dialogue->assembly.first, now_us);
    dialogue->invited.started_us = now_us;
    have.data = dialogue->assembly.held.bits;
    have.total = have.length = FRAGMENT_BITMAP;
    path_send(&dialogue->path, &have, 1);
}

static bool is_authentic(const struct seal *seal, struct exchange *exchange)
{
    const struct packet *header = &exchange->request;
    struct seal_message request = {
        .purpose = PURPOSE_REQUEST,
        .epoch = seal->epoch,
        .number = (uint32_t)header->number,
        .head = header->head,
        .head_size = sizeof header->head,
        .data = exchange->data,
        .size = header->total,
    };

    exchange->seal = *seal;
    return seal->mode == SEAL_NONE || seal_open(seal, &request, header->tag);
}

/* The PC may only be unaware of a restart. This reply, which has no valid tag itself, tells it the
 * epoch to tag the request for. */
static void reject_tag(struct dialogue *dialogue, const struct packet *request)
{
    struct packet reply = link_answer(request, PACKET_REPLY);
    struct writer head = writer_of(reply.head, REPLY_HEAD_SIZE);

    drop(dialogue, DROP_BAD_TAG);
    write_u16(&head, STATUS_FAILED | FAULT_NOT_READY);
    write_u16(writer_seek(&head, REPLY_EPOCH_AT), dialogue->seal.epoch);
    path_send(&dialogue->path, &reply, 1);
}

static void accept_request(struct dialogue *dialogue, const struct packet *last, uint64_t now_us)
{
    judge_burst(dialogue, now_us);
    dialogue->gathering = false;

    uint8_t *data = assembly_take(&dialogue->assembly);
    struct exchange *exchange = data ? exchange_new(&dialogue->path.route, last, data) : NULL;
    if (!exchange) {
        drop(dialogue, DROP_MALFORMED);
        link_refuse(&dialogue->path.route, last, REFUSED_MALFORMED);
        return;
    }
    if (!is_authentic(&dialogue->seal, exchange)) {
        reject_tag(dialogue, last);
        exchange_free(exchange);
        return;
    }
    delivery_clear(&dialogue->delivery);
    exchange_free(dialogue->waiting);
    dialogue->waiting = exchange;
    dialogue->has_number = true;
    dialogue->number = (uint32_t)last->number;
    dialogue->whole_us = now_us;
    dialogue->path.figures.requests++;
}

static void add_fragment(struct dialogue *dialogue, const struct packet *fragment, uint64_t now_us)
{
    if (!assembly_matches(&dialogue->assembly, fragment))
        start_gathering(dialogue, dialogue->gathered_number);
    if (!dialogue->brought && dialogue->invited.started_us)
        path_time(&dialogue->path, now_us - dialogue->invited.started_us, true);
    if (!dialogue->assembly.data)
        invite(dialogue, fragment, dialogue->invited.started_us);
    if (assembly_add(&dialogue->assembly, fragment))
        dialogue->brought += REQUEST_HEADER_SIZE + fragment->length;
    else
        drop(dialogue, DROP_STALE);
}

static void gather(struct dialogue *dialogue, const struct packet *packet, bool damaged,
                   uint64_t now_us)
{
    if (!dialogue->gathering || packet->number != dialogue->gathered_number) {
        if (!dialogue->path.route.trusted && !rate_take(&dialogue->requests, untrusted_requests)) {
            drop(dialogue, DROP_OVER_LIMIT);
            return;
        }
        delivery_acknowledge(&dialogue->delivery, &dialogue->path, now_us);
        start_gathering(dialogue, (uint32_t)packet->number);
    }
    if (packet->kind == PACKET_REQUEST && !damaged)
        add_fragment(dialogue, packet, now_us);
    if (assembly_is_whole(&dialogue->assembly))
        accept_request(dialogue, packet, now_us);
    else if (packet->flags & PACKET_TURN)
        send_have(dialogue, packet, now_us);
}

/* The packet is about the newest whole request. */
static void answer_again(struct dialogue *dialogue, const struct packet *packet, uint64_t now_us)
{
    const struct exchange *answered = dialogue->delivery.exchange;

    if (!(packet->flags & PACKET_TURN))
        return;
    if (answered) {
        delivery_answer(&dialogue->delivery, &dialogue->path, packet, now_us);
    } else if (packet->kind == PACKET_POLL && now_us - dialogue->whole_us < WORKING_MAX_US) {
        struct packet working = link_answer(packet, PACKET_WORKING);

        path_send(&dialogue->path, &working, 1);
    }
}

/* With a key, a number counts only once its request has proved authentic. Otherwise one forged
 * packet could make all of the PC's own stale. */
static bool is_stale(const struct dialogue *dialogue, const struct packet *packet)
{
    return (dialogue->has_number && packet->number < dialogue->number) ||
           (dialogue->seal.mode == SEAL_NONE && dialogue->gathering &&
            packet->number < dialogue->gathered_number);
}

void dialogue_receive(struct dialogue *dialogue, const struct route *route,
                      const struct packet *packet, bool damaged, uint64_t now_us)
{
    if (is_stale(dialogue, packet)) {
        drop(dialogue, DROP_STALE);
        return;
    }
    path_follow(&dialogue->path, route, packet);
    dialogue->path.figures.drops += damaged;
    if (!dialogue->has_number || packet->number != dialogue->number)
        gather(dialogue, packet, damaged, now_us);
    else if (!damaged || packet->kind == PACKET_REQUEST) /* a POLL needs its bitmap */
        answer_again(dialogue, packet, now_us);
}

struct exchange *dialogue_take_request(struct dialogue *dialogue)
{
    struct exchange *exchange = dialogue->busy ? NULL : dialogue->waiting;

    if (exchange) {
        dialogue->waiting = NULL;
        dialogue->busy = true;
    }
    return exchange;
}

void dialogue_answer(struct dialogue *dialogue, struct exchange *exchange, uint64_t now_us)
{
    dialogue->busy = false;
    if (!dialogue->has_number || exchange->request.number != dialogue->number) {
        exchange_free(exchange);
        return;
    }
    delivery_clear(&dialogue->delivery);
    dialogue->delivery.exchange = exchange;
    delivery_begin(&dialogue->delivery, &dialogue->path, now_us);
}
