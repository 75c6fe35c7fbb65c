/* The network link: packets as UDP frames, through a packet driver.
 *
 * A frame arrives in a hardware interrupt. The packet driver first asks for a buffer, copies the
 * frame there, and then calls again. There are three places for it:
 *
 * - The large buffer, as a rule.
 * - The small buffer, while a frame is being sent from the large one. A frame is sent from the
 *   smallest that fits: large requests have small replies, and the reverse.
 * - The caller's own buffer, which saves the copy of a large reply. The server sends a reply's
 *   fragments from the last to the first. So when one has arrived, the next frame of full size is
 *   foreseen to be the one below. It is put where its data belongs, and its headers fall on the end
 *   of the slot below that, which is still empty. A frame that proves to be anything else is moved
 *   to the large buffer, and has overwritten only slots that have not arrived.
 *
 * packet.S talks to the packet driver, datagram.S wraps and unwraps packets, and neighbours.S keeps
 * the PC's address alive: ARP, ping and the DHCP lease. */
#ifndef DOSCLIENT_LINKS_NET_LINK_H
#define DOSCLIENT_LINKS_NET_LINK_H

#include "dosclient/core/transport/inside.h"
#include "dosclient/core/transport/link.h"
#include "dosclient/links/net/state.h"

#define SMALL_FRAME    (FRAME_HEADERS + FRAGMENT_BITMAP_MAX) /* holds a POLL */
#define FRAME_EXCESS   4 /* some packet drivers pass a frame's own check on with it */
#define SUM_BLOCK_BITS 5
#define SUM_BLOCK      32 /* bytes */

/* setup.c: the largest fragment. A module may lower it as it is installed. */
extern u16 net_fragment;

/* setup_start.c: give the link its two buffers, in one piece. It needs no DOS. */
#define NET_BUFFERS_SIZE(fragment) (SMALL_FRAME + FRAME_HEADERS + (fragment))
void net_begin(u8 *buffers, u16 fragment);

/* packet.S */
extern u8 *large_frame;      /* the small buffer lies right before it */
extern u8 *volatile sending; /* the buffer that nothing may be received into, or 0 */
void packet_receiver(void);
void packet_shim(void);
/* Runs `packet_guarded`, the work of a tick, unless the packet driver is in use. */
void packet_guard_tick(void);
extern void (*packet_guarded)(void);

/* datagram.S */
extern volatile u8 has_heard;      /* a sound packet has arrived */
extern volatile u16 foreseen_size; /* of the frame that may land in the caller's buffer, or 0 */
extern volatile u8 lowest_arrived; /* of this request's fragments */
#define NONE_ARRIVED 0xFF
/* The end of the data in the last packet, or 0 once a frame may have overwritten it. */
extern u8 *volatile behind_data;
/* Takes a packet's data to `landing`, as sum_copy in sum.S does. A module may stand in for it. */
extern void (*land_data)(void);

/* neighbours.S */
/* Not every packet driver can send from inside its receive call, so answers wait for these. */
void neighbours_send_arp(void);
void neighbours_tick(void);
/* Ask which card the next hop has now. */
void neighbours_ask(void);

/* doze.S: halt until the next interrupt, if it is still the server's turn and `may_halt` is set. */
void doze(void);

/* sum.S's loops over whole blocks are a module: narrow/ for an 8086, wide/ for a 386. */
extern void (*sum_blocks)(void), (*sum_copy_blocks)(void);

#endif
