/* A pace is what the transport has learnt of one PC: its route, its round trip, how many packets a
 * burst may have (window.h), and how large they may be (sizing.h). It also keeps that PC's totals
 * for `dosdock status`. A wrong guess here costs only time, since whatever is lost is sent
 * again. */
#ifndef SERVER_TRANSPORT_PACE_H
#define SERVER_TRANSPORT_PACE_H

#include "server/link/link.h"
#include "server/transport/burst.h"
#include "server/transport/sizing.h"

enum direction {
    FROM_PC,
    TO_PC,
};

struct pace_figures {
    uint64_t requests, bytes_in, bytes_out; /* the bytes of packets, without their wrapping */
    uint64_t resends, drops;
    uint32_t round_trip_us; /* 0 until it has been measured */
    unsigned window_in, window_out;
};

struct pace {
    struct route route; /* of the newest packet */
    unsigned fragment;
    struct sizing sizing;
    struct window windows[2]; /* by direction, on UDP */
    uint32_t line_rate;       /* on a stream of unknown speed */
    struct pace_figures figures;
};

struct pace pace_new(const struct origin *origin);
/* Note a packet from the PC. */
void pace_follow(struct pace *pace, const struct route *route, const struct packet *packet);
void pace_send(struct pace *pace, struct packet *packets, size_t count);

unsigned pace_window(const struct pace *pace, enum direction direction);
/* If not 0, a burst to the PC may go on past the window, at this interval. */
uint32_t pace_spacing_us(const struct pace *pace);
/* For how long after `bytes` were sent a question without news is a copy of the last one, or has
 * crossed them on the way. To answer it would double every later burst of the message. */
uint64_t pace_echo_us(const struct pace *pace, size_t bytes);

/* Learn from a burst of `bytes`. `answered_us` is when its answer came, or 0 if that is unknown. */
void pace_learn(struct pace *pace, enum direction direction, const struct burst *burst,
                const struct bitmap *held, size_t bytes, uint64_t answered_us);
/* The same for a burst that has ended a reply. */
void pace_learn_unanswered(struct pace *pace, const struct burst *burst);
/* Judge the sizes of a burst of `message`, of which the receiver now has `held`. If they are too
 * large to pass, this answers the PC's `question` with RESIZE and returns true. */
bool pace_shrink(struct pace *pace, const struct packet *question, const struct packet *message,
                 const struct burst *burst, const struct bitmap *held);
/* The same for the `first` packet of a request, if it is time to try larger ones. */
bool pace_grow(struct pace *pace, const struct packet *first);
/* The PC took this long to follow a packet with one of its own. Unless it was `prompted`, it may
 * have been idle in between. */
void pace_time(struct pace *pace, uint64_t elapsed_us, bool prompted);

#endif
