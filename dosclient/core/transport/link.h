/* Between the bursts of docs/protocol.md and a link, which moves single packets.
 *
 * The two sides take turns. In the PC's turn burst.c sends packets through link_send. In the
 * server's turn it waits in link_wait(), and the link hands it each packet in three steps:
 *
 * 1. The link puts the header in `incoming`, and calls burst_place().
 * 2. If that says PLACE_LAND, the link puts the data at `landing`, and checks it.
 * 3. If the data is sound, the link calls burst_take().
 *
 * A link may take these steps in a hardware interrupt, on another program's stack. So the functions
 * that they run must not take the address of a local variable. */
#ifndef DOSCLIENT_CORE_TRANSPORT_LINK_H
#define DOSCLIENT_CORE_TRANSPORT_LINK_H

#include "dosclient/core/transport/request.h"
#include "dosclient/core/transport/ticks.h"

/* What burst.c gives a link. */

/* SERVERS_TURN, or the kind of the packet that passed the turn to the PC. */
extern volatile u8 turn;
#define SERVERS_TURN 0

extern u16 timeout; /* ticks; it grows from the least with each silence */
#define TIMEOUT_MIN 2

extern struct far outgoing; /* the data of the packet in `driver.packet` */

/* A link writes these only in the server's turn. So after a request they hold its last packet, with
 * the reply's tag. */
extern volatile struct reply_packet incoming;
extern volatile struct far landing;

#define PLACE_DROP 0 /* the packet is not for this request */
#define PLACE_SKIP 1 /* it is, but its data has arrived before */
#define PLACE_LAND 2 /* its data belongs at `landing` */
int burst_place(void);
void burst_take(void);
/* Start the exchange afresh, since the link has changed the size of fragments. */
void burst_forget(void);
/* Ticks since the request's patience ran out; negative until then. */
int burst_overdue(void);

/* What each link defines. */

/* Send `driver.packet`, and as many bytes of `outgoing` as its length says. A module may wrap it.
 */
extern void (*link_send)(void);
/* Receive until the turn has passed, or the link has been silent for `timeout` ticks. */
void link_wait(void);
/* The request is over, and `message.code` says how it ended. */
void link_finish(void);

#endif
