/* Reads and writes a packet's header, whose layout is in packet.h. The server works on `struct
 * packet`, and never on the bytes themselves. */
#ifndef PROTOCOL_HEADER_H
#define PROTOCOL_HEADER_H

#include "protocol/packet.h"
#include "protocol/wire.h"

#define FRAGMENTS_MAX (MESSAGE_MAX / FRAGMENT_NARROW + 1)

struct packet {
    unsigned kind, flags, index, pace;
    unsigned fragment; /* in bytes */
    unsigned long session, number;
    unsigned total, length;
    unsigned char head[REQUEST_HEAD_SIZE]; /* a reply's is shorter */
    unsigned char tag[PACKET_TAG_SIZE];
    const unsigned char *data;    /* `length` bytes */
    const unsigned char *trailer; /* with PACKET_TRAILER, TRAILER_SIZE bytes */
};

/* The size of a header from a PC that starts with this byte. */
size_t header_size(unsigned first_byte);
/* Read a header from a PC. Returns 0 if it is cut, or is of a kind or size that no PC sends. */
int header_read(struct reader *reader, struct packet *packet);
/* Write a header from the server. */
void header_write(struct writer *writer, const struct packet *packet);

/* How many fragments the packet's message has, and how many plain bytes one of them holds. */
unsigned header_fragments(const struct packet *packet);
unsigned header_fragment_length(const struct packet *packet, unsigned index);
/* Whether a REQUEST's index and length fit its message. */
int header_fits(const struct packet *packet);

#endif
