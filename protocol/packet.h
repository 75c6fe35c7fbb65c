/* The packet, which is the same on every link, and how each link wraps it. See docs/protocol.md.
 * Numbers are little-endian. Names that end in _AT are byte offsets. */
#ifndef PROTOCOL_PACKET_H
#define PROTOCOL_PACKET_H

#define PROTOCOL_VERSION 1
#define PROTOCOL_PORT    23625

/* The header: these fields, the message's head, and a tag if PACKET_TAGGED is set. */
#define PACKET_KIND_AT     0  /* byte: one kind and any flags */
#define PACKET_INDEX_AT    1  /* byte: which fragment this is */
#define PACKET_FRAGMENT_AT 2  /* byte: the fragment size in FRAGMENT_UNITs; the PC chooses it */
#define PACKET_PACE_AT     3  /* byte: from the server, the window; from the PC, see below */
#define PACKET_SESSION_AT  4  /* dword: 0 before the handshake */
#define PACKET_NUMBER_AT   8  /* dword: the request's number, which only grows in a session */
#define PACKET_TOTAL_AT    12 /* word: data bytes in the whole message */
#define PACKET_LENGTH_AT   14 /* word: data bytes in this packet */
#define PACKET_HEAD_AT     16
/* On a serial line a PC's pace is the filler that it needs. On UDP it is 0, or with FEATURE_RESIZE
 * the largest fragment size that it may be told to use, in FRAGMENT_UNITs. */

#define REQUEST_HEAD_SIZE   24
#define REPLY_HEAD_SIZE     16
#define PACKET_TAG_SIZE     16
#define REQUEST_HEADER_SIZE (PACKET_HEAD_AT + REQUEST_HEAD_SIZE) /* every packet from a PC */
#define REPLY_HEADER_SIZE   (PACKET_HEAD_AT + REPLY_HEAD_SIZE)   /* every packet from the server */

/* From the PC. */
#define PACKET_REQUEST 1 /* a fragment of a request */
#define PACKET_POLL    2 /* data: a bitmap of the reply's fragments that have arrived */
/* From the server. */
#define PACKET_REPLY   3 /* a fragment of a reply */
#define PACKET_HAVE    4 /* data: a bitmap of the request's fragments that have arrived */
#define PACKET_WORKING 5 /* the request is whole and is being carried out */
#define PACKET_COOKIE  6 /* UDP only: send again with the cookie in this envelope */
#define PACKET_REFUSED 7 /* index: a REFUSED_ cause; the request was not carried out */
#define PACKET_RESIZE  8 /* index: a fragment size, with which to start the exchange again */

#define PACKET_KIND_MASK 0x0F
#define PACKET_TRAILER   0x10 /* the datagram goes on behind the data; see disk.h */
#define PACKET_PACKED    0x20 /* the data is this request fragment, coded as in packed.h */
#define PACKET_TAGGED    0x40 /* the header ends in a tag; the server's answer has one too */
#define PACKET_TURN      0x80 /* the last packet of a burst: the other side may send */

#define REFUSED_NO_SESSION 1 /* unknown, ended or revoked: the PC must shake hands again */
#define REFUSED_BAD_TAG    2
#define REFUSED_MALFORMED  3

#define FRAGMENT_UNIT   64
#define FRAGMENT_MIN    512
#define FRAGMENT_UDP    1408 /* the most that fits a 1,500-byte IP packet */
#define FRAGMENT_MAX    2048
#define MESSAGE_MAX     0xFE00 /* data bytes: 127 fragments of the smallest size */
#define FRAGMENT_BITMAP 16     /* bytes; fragment n is bit n % 8 of byte n / 8 */
/* The most that fits a 576-byte IP packet. Below FRAGMENT_MIN a bitmap has to be longer. */
#define FRAGMENT_NARROW     448
#define FRAGMENT_BITMAP_MAX 20

/* On UDP an envelope comes before the header. */
#define ENVELOPE_MAGIC_AT  0 /* word */
#define ENVELOPE_SUM_AT    2 /* word: makes the ones' complement sum of the datagram FFFFh */
#define ENVELOPE_COOKIE_AT 4 /* dword: proves that the sender receives at its IP address */
#define ENVELOPE_SIZE      8
#define ENVELOPE_MAGIC     0xD0CD

/* On a serial line the header is one block, and the data, if there is any, a second:
 * BLOCK_START, the bytes, their CRC-16/CCITT-FALSE high byte first, BLOCK_END. */
#define BLOCK_START  0xA5
#define BLOCK_END    0x5A
#define BLOCK_FILLER 0x00 /* the server sends as many before each block as the PC's pace says */

#endif
