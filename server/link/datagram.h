/* Packets on UDP: the envelope, its cookie, and discovery. Nothing here keeps state for a sender,
 * and nothing answers a sender without its cookie with more bytes than it sent. */
#ifndef SERVER_LINK_DATAGRAM_H
#define SERVER_LINK_DATAGRAM_H

#include "server/link/link.h"

#define DATAGRAM_MAX (ENVELOPE_SIZE + REQUEST_HEADER_SIZE + PACKET_TAG_SIZE + FRAGMENT_MAX)

/* Choose the secret behind the cookies. */
void datagram_start(void);
uint32_t datagram_cookie(const struct origin *origin);
/* Check a datagram, and answer it, pass it to the transport, or count it as dropped. */
void datagram_receive(const struct route *route, const uint8_t *bytes, size_t size);
/* Fill DATAGRAM_MAX bytes or fewer, and return how many. */
size_t datagram_write(uint8_t *bytes, const struct packet *packet, uint32_t cookie);

#endif
