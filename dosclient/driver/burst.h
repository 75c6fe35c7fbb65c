/* Between the burst transport and a link. See docs/protocol.md. */
#ifndef DOSCLIENT_DRIVER_BURST_H
#define DOSCLIENT_DRIVER_BURST_H

#include "dosclient/driver/driver.h"

/* Ticks without progress after which a request fails. */
#define PATIENCE       64
#define SHORT_PATIENCE 5
extern u16 patience;

/* Carry `driver.packet` and `message` to the server and back, and set `outcome`. */
void burst_carry(void);
int burst_overdue(void);

/* A link gives each header that arrives to burst_place(). Unless that drops the packet, it calls
 * burst_take() once the data is in, and says whether it landed whole. Both may run in an interrupt.
 */
#define PLACE_DROP 0
#define PLACE_SKIP 1 /* the data is here already */
#define PLACE_LAND 2 /* the data belongs at `landing` */
int burst_place(u8 *packet);
void burst_take(u8 *packet, int landed);
extern struct far landing;
extern u8 turn; /* not 0: the link may stop waiting */

/* Each link defines these. */
extern struct far outgoing;
/* Send `driver.packet` and the data at `outgoing`. */
void link_send(void);
/* Receive until `turn` is set, or the link has been silent for `ticks`. */
void link_wait(u16 ticks);
/* The request is over. */
void link_finish(void);

#endif
