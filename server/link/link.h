/* A link carries packets between the daemon and PCs: it is a UDP socket, a TCP connection or a
 * serial device. It checks that each packet is whole and undamaged, and hands it to the transport
 * with a route, which is all that the transport needs to answer.
 *
 * A link may lose packets, but it never waits and never passes on damaged data. Links come and go,
 * so a route names its link by a number that is never used again. Everything here runs on the loop
 * thread, except that any thread may send on a UDP route. */
#ifndef SERVER_LINK_LINK_H
#define SERVER_LINK_LINK_H

#include <netinet/in.h>

#include "protocol/header.h"
#include "server/core/origin.h"

/* The way back to a PC. It may outlive its link. */
struct route {
    uint64_t link;
    struct origin origin;
    bool trusted;
    struct in_addr local; /* UDP: the address that the PC sent to */
    unsigned filler;      /* streams: idle bytes that the PC wants before each block */
    unsigned line_rate;   /* streams: bytes a second, or 0 if unknown */
};

/* Each kind of link has this as the first member of its own structure. */
struct link {
    struct link *next;
    uint64_t id;
    /* Never waits. What the link has no room for is lost, and the PC asks again. */
    void (*send)(struct link *link, const struct route *route, const struct packet *packets,
                 size_t count);
};

/* Whoever takes the packets that arrive: in the daemon, the transport. */
struct link_receiver {
    void (*receive)(const struct route *route, const struct packet *packet);
    /* The header is sound, but the data behind it was damaged on the way. */
    void (*receive_damaged)(const struct route *route, const struct packet *header);
};

/* Name the receiver, before the first link is added. */
void link_set_receiver(struct link_receiver receiver);
/* Each kind of link hands its packets to the receiver with these. */
void link_receive(const struct route *route, const struct packet *packet);
void link_receive_damaged(const struct route *route, const struct packet *header);

/* Give the link its id, so that routes can name it. */
void link_add(struct link *link);
/* From now on, what is sent on its routes is discarded. */
void link_remove(struct link *link);
/* Send at most FRAGMENTS_MAX packets. Does nothing if the link has gone. */
void link_send(const struct route *route, const struct packet *packets, size_t count);
/* For a link that could not send: count the packets, and now and then log the errno `cause`. */
void link_report_unsent(const struct route *route, size_t count, int cause);

/* The header of an answer to `question`, without data. */
struct packet link_answer(const struct packet *question, unsigned kind);
/* Answer that the request is refused, if `question` has passed the turn to the server. */
void link_refuse(const struct route *route, const struct packet *question, unsigned cause);

#endif
