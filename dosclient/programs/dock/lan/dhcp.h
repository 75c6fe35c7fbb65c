/* A DHCP client (RFC 2131), as far as the first lease. The driver renews it. */
#ifndef DOSCLIENT_PROGRAMS_DOCK_LAN_DHCP_H
#define DOSCLIENT_PROGRAMS_DOCK_LAN_DHCP_H

#include "dosclient/programs/dock/lan/udp.h"

/* Ask once, and wait `patience` ticks for each answer. True if `own` has a lease then, whose length
 * goes to `seconds`: FFFFh for that many or more. Addresses that were set before stay. */
int dhcp_ask(u16 *seconds, u16 patience);
/* Write the start of a frame that renews the lease. */
void dhcp_renewal(struct dhcp_frame *frame);

#endif
