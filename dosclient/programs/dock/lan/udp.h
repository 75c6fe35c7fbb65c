/* ARP, IP and UDP, as far as finding a server needs them. One datagram is under way at a time, and
 * ARP is answered only while the program waits for one. */
#ifndef DOSCLIENT_PROGRAMS_DOCK_LAN_UDP_H
#define DOSCLIENT_PROGRAMS_DOCK_LAN_UDP_H

#include "dosclient/links/net/frames.h"

#define OUTGOING_MAX 300

/* This PC's addresses. One that is not known is all zeros. */
struct addresses {
    u8 mac[MAC_SIZE];
    u8 ip[IP_SIZE], mask[IP_SIZE], gateway[IP_SIZE], dns[IP_SIZE];
};
extern struct addresses own;
int is_set(const u8 *ip);

/* The other end of a conversation. `mac` is the next hop's. */
struct peer {
    u8 mac[MAC_SIZE], ip[IP_SIZE];
    u16 port;
};
void peer_set_broadcast(struct peer *peer, u16 port);
/* The address itself if it is on this network, and otherwise the gateway. */
const u8 *next_hop(const u8 *ip);
/* Fill in `peer->mac`. False if there is no next hop, or it does not answer. */
int peer_find(struct peer *peer);

/* The ones' complement sum of little-endian words. */
u16 word_sum(const void *bytes, u16 size);
void arp_build(struct arp_frame *frame, u16 op);
/* Write the headers for `size` bytes of data. */
void udp_build(struct udp_frame *frame, const struct peer *to, u16 own_port, u16 size);
void udp_send(const struct peer *to, u16 own_port, const void *data, u16 size);

/* Whether IP or ARP from any other machine has arrived since the program began. */
int network_is_alive(void);
/* Whether a switch's own frame has. It sends those also on a port that passes nothing yet. */
int switch_is_there(void);

#define REACHABLE        0xFF
#define PORT_UNREACHABLE 3

/* It is good until the next call of this module. */
struct datagram {
    const u8 *from; /* an IP address */
    const void *data;
    u16 size;
    u8 unreachable; /* REACHABLE, or the code with which a host has refused the last one sent */
};
/* Wait for a datagram to this port. False once elapsed() has reached `until`, or on a refusal. */
int udp_receive(struct datagram *datagram, u16 own_port, u16 until);

#endif
