/* One whole request and its reply. The transport makes it, the service thread fills the reply in,
 * and the transport keeps it until the PC asks the next thing. One thread owns it at a time. */
#ifndef SERVER_TRANSPORT_EXCHANGE_H
#define SERVER_TRANSPORT_EXCHANGE_H

#include <stdint.h>

#include "protocol/disk.h"
#include "protocol/header.h"
#include "server/link/link.h"
#include "server/transport/seal.h"

struct exchange {
    struct exchange *next; /* in a queue */
    struct route route;
    struct packet request; /* the header of its last packet */
    uint8_t *data;         /* request.total bytes */
    struct seal seal;      /* of its session */
    /* For the trace: when the request was queued for the service thread, by monotonic_us(), and how
     * many packets were sent again, either way, since the session's request before. */
    uint64_t whole_us, resends;

    uint8_t refusal; /* a REFUSED_ cause in place of a reply, or 0 */
    uint8_t reply_head[REPLY_HEAD_SIZE], reply_tag[PACKET_TAG_SIZE];
    uint8_t *reply;
    size_t reply_size;
    bool may_pack;
    bool has_trailer;
    uint8_t trailer[TRAILER_SIZE];
};

/* First in, first out. Starts as zeros. */
struct exchange_queue {
    struct exchange *first, *last;
};

/* Takes `data` over, even when it returns NULL for lack of memory. */
struct exchange *exchange_new(const struct route *route, const struct packet *request,
                              uint8_t *data);
void exchange_free(struct exchange *exchange);
/* Make the reply ready for the wire: tag it, encrypt it and pack it, as far as each applies. */
void exchange_wrap_reply(struct exchange *exchange);

void exchange_push(struct exchange_queue *queue, struct exchange *exchange);
struct exchange *exchange_pop(struct exchange_queue *queue);

#endif
