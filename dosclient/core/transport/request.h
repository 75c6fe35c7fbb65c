/* One request to the server, and its reply.
 *
 * This folder is the part of the driver that knows nothing of DOS, so that boot code can link it
 * too. It needs one link (link.h), and callers that come through run_inside (inside.h).
 *
 * There is one request at a time, and it is built in place: request_begin() clears `REQUEST_HEAD`,
 * the caller fills that and `message.data` in, and request() leaves the answer in `message`. */
#ifndef DOSCLIENT_CORE_TRANSPORT_REQUEST_H
#define DOSCLIENT_CORE_TRANSPORT_REQUEST_H

#include "dosclient/lib/driver.h"
#include "protocol/device.h"

#define NOT_READY (STATUS_FAILED | FAULT_NOT_READY)

extern struct driver driver;
#define REQUEST_HEAD (driver.packet.head)

/* While a request is under way, a link may fill in the reply from an interrupt. */
struct message {
    struct buffers data;
    volatile u16 code;     /* a CALL_ code: how the request ended */
    volatile u16 received; /* this and the next are cleared as one */
    volatile struct reply_head reply;
};
extern struct message message;

/* Start a request with no arguments, no data and no room. */
void request_begin(u16 service, u16 op);
/* Let the request's data, or the reply's, be in this segment. */
#define request_send(bytes, size)                                                                  \
    (message.data.send.segment = own_segment(), message.data.send.offset = OFFSET(bytes),          \
     message.data.send_size = (size))
#define request_receive(bytes, size)                                                               \
    (message.data.receive.segment = own_segment(), message.data.receive.offset = OFFSET(bytes),    \
     REQUEST_HEAD.room = (size))
/* Let both be in one far buffer. */
void request_buffer(const struct far *buffer);

/* Make the request, and return the reply's status. Without a reply that is NOT_READY, and the rest
 * of the reply is zeros. */
u16 request(void);

/* Move `count` sectors of `size` bytes to or from the request's buffer, in as many requests as it
 * takes. Returns the status; `SECTORS_MOVED` then says how far it came, also after an error. */
u16 request_transfer(u16 count, u16 size, int to_server);
#define SECTORS_MOVED (REQUEST_HEAD.args.forwarded.fields.transfer.done)

int session_exists(void);

/* The now() at which the last request ended. */
extern u16 request_ended_at;
/* The last request had no answer, so the next one waits only briefly. The timer tick clears it. */
extern u8 server_is_silent;

/* Takes the numbered request across the link, and sets `message.code`. A module may wrap it, and
 * must leave `message.data` as it found it. */
extern void (*carry)(void);
void burst_carry(void);

#endif
