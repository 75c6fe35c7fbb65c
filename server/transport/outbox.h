/* The outbox holds one reply on its way to the PC, and sends it in bursts. It keeps the reply for
 * as long as the PC may ask again, so a lost packet never makes a request run twice.
 *
 * A card that overflows loses the end of a burst, and with it the TURN. The PC would then sit out
 * its time-out, which is as long as a thousand round trips on a LAN. So the last packet is repeated
 * when the answer to it is overdue. */
#ifndef SERVER_TRANSPORT_OUTBOX_H
#define SERVER_TRANSPORT_OUTBOX_H

#include "server/transport/exchange.h"
#include "server/transport/pace.h"

/* Starts as zeros. */
struct outbox {
    struct exchange *exchange;
    struct packet header; /* what the reply's packets have in common */
    struct bitmap held;   /* what the PC last said that it has */
    bool is_polled;       /* it has asked for more than the first burst */
    struct burst burst;   /* the latest */
    unsigned sent;        /* how many of its packets have left */
    size_t sent_bytes;
    uint32_t spacing_us;
    uint64_t sent_us;   /* when the last of them left */
    uint64_t repeat_us; /* how long after that it is repeated next, or 0 */
};

/* The packet that carries the start of an exchange's reply, or its refusal. */
struct packet outbox_first_packet(const struct exchange *exchange);

/* Send the first burst of `exchange`. */
void outbox_begin(struct outbox *outbox, struct pace *pace, uint64_t now_us);
/* Answer a POLL, or a REQUEST that came again. */
void outbox_answer(struct outbox *outbox, struct pace *pace, const struct packet *question,
                   uint64_t now_us);
/* Send what is due: more of a spaced burst, or the last packet again. */
void outbox_continue(struct outbox *outbox, struct pace *pace, uint64_t now_us);
/* When that has work next. */
uint64_t outbox_due_us(const struct outbox *outbox);
#define NEVER UINT64_MAX
/* The PC has moved on to another request, so the latest burst has arrived. */
void outbox_acknowledge(struct outbox *outbox, struct pace *pace, uint64_t now_us);
void outbox_clear(struct outbox *outbox);

#endif
