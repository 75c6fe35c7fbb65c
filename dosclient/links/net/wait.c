/* Waiting for the server's burst on the network. Frames arrive in the card's interrupt, so the
 * processor can halt meanwhile. Each packet that is heard starts the time-out anew. */
#include "dosclient/links/net/link.h"

void link_wait(void)
{
    static u16 silent_at;

    do {
        has_heard = 0;
        may_halt = 1;
        silent_at = now() + timeout;
        do {
            neighbours_send_arp();
            doze();
            if (turn != SERVERS_TURN)
                return;
        } while (!has_heard && (int)(now_waiting() - silent_at) < 0);
    } while (has_heard);
    /* One silence is a lost packet. More may mean that the next hop has another card. */
    if (timeout > TIMEOUT_MIN)
        neighbours_ask();
}

void link_finish(void)
{
    foreseen_size = 0;
    lowest_arrived = NONE_ARRIVED;
}
