/* Packets as UDP frames, and what keeps the PC's address alive: ARP and the DHCP lease.
 *
 * There are two buffers. A frame is sent from the smallest that fits, and frames arrive in the
 * other: large requests have small replies, and the reverse. Each byte of data is copied once,
 * and summed as it goes. */
#include "dosclient/driver/burst.h"
#include "dosclient/net/net.h"

#define PACKET_AT (UDP_DATA_AT + ENVELOPE_SIZE)

struct net net;
u8 small_frame[SMALL_FRAME], large_frame[FRAME_MAX];
u8 *sending;

static u8 arp_asked;
static u16 heard_at, renew_counted_at;
/* The magic number, "this is a DHCPREQUEST", and the end. */
static u8 renewal_options[] = {99, 130, 83, 99, 53, 1, 3, 255};

static u16 swapped(u16 word)
{
    return SWAPPED(word);
}

void link_send(void)
{
    register u8 *frame = small_frame;
    u16 data_at = PACKET_AT + REQUEST_HEADER_SIZE + driver.tag_size;
    u16 size = data_at + WORD(driver.packet, PACKET_LENGTH_AT);

    if (size > SMALL_FRAME)
        frame = large_frame;
    sending = frame;
    copy(frame, net.frame, UDP_DATA_AT);
    WORD(frame, UDP_LENGTH_AT) = swapped(size - UDP_AT);
    sum = WORD(frame, IP_LENGTH_AT) = swapped(size - ETHER_SIZE);
    if ((sum += net.ip_sum) < net.ip_sum)
        sum++;
    WORD(frame, IP_SUM_AT) = ~sum;
    sum = 0;
    sum_copy(frame + UDP_DATA_AT, net.frame + UDP_DATA_AT, ENVELOPE_SIZE);
    sum_copy(frame + PACKET_AT, driver.packet, data_at - PACKET_AT);
    sum_out(frame + data_at, &outgoing, size - data_at);
    WORD(frame, UDP_DATA_AT + ENVELOPE_SUM_AT) = ~sum;
    packet_send(frame, size);
}

/* The data is in place before its sum is known, which burst.c allows for. */
static int take_packet(register u8 *frame, u16 size)
{
    u16 data_at = PACKET_AT + REPLY_HEADER_SIZE + driver.tag_size;
    u16 length = WORD(frame, PACKET_AT + PACKET_LENGTH_AT);
    int place;

    if (size < data_at || size - data_at < length ||
        swapped(data_at + length - UDP_AT) != WORD(frame, UDP_LENGTH_AT) ||
        !same(frame + IP_FROM_AT, net.peer, sizeof net.peer) ||
        WORD(frame, UDP_DATA_AT + ENVELOPE_MAGIC_AT) != ENVELOPE_MAGIC)
        return 0;
    place = burst_place(frame + PACKET_AT);
    if (place == PLACE_DROP)
        return 0;
    sum = 0;
    if (place == PLACE_LAND)
        sum_in(&landing, frame + data_at, length);
    else
        data_at += length;
    sum_copy(frame + UDP_DATA_AT, frame + UDP_DATA_AT, data_at - UDP_DATA_AT);
    if (sum != 0xFFFF)
        return 0;
    if ((frame[PACKET_AT] & PACKET_KIND_MASK) == PACKET_COOKIE)
        copy(net.frame + UDP_DATA_AT + ENVELOPE_COOKIE_AT, frame + UDP_DATA_AT + ENVELOPE_COOKIE_AT,
             4);
    heard_at = now();
    burst_take(frame + PACKET_AT, place == PLACE_LAND);
    return 1;
}

int net_arrived(register u8 *frame, u16 size)
{
    u16 interrupted_sum = sum;

    if (WORD(frame, ETHER_TYPE_AT) == TYPE_ARP) {
        if (WORD(frame, ARP_OP_AT) == ARP_ASKS &&
            same(frame + ARP_TO_IP_AT, net.arp_answer + ARP_FROM_IP_AT, IP_SIZE)) {
            copy(net.arp_answer + ETHER_TO_AT, frame + ARP_FROM_MAC_AT, MAC_SIZE);
            copy(net.arp_answer + ARP_TO_MAC_AT, frame + ARP_FROM_MAC_AT, MAC_SIZE + IP_SIZE);
            arp_asked = 1;
        }
        return 0;
    }
    if (frame[IP_PROTOCOL_AT] != IP_UDP || WORD(frame, UDP_TO_AT) != WORD(net.frame, UDP_FROM_AT))
        return 0;
    if (!take_packet(frame, size))
        driver.drops++;
    sum = interrupted_sum;
    return 1;
}

/* Not every packet driver can send from inside its receive call. */
static void answer_arp(void)
{
    if (arp_asked) {
        arp_asked = 0;
        packet_send(net.arp_answer, FRAME_MIN);
    }
}

void link_wait(u16 ticks)
{
    heard_at = now();
    while (!turn && (int)(now() - heard_at) < (int)ticks) {
        answer_arp();
        doze();
    }
}

void link_finish(void)
{
}

/* The lease is renewed many times over before it ends, so the answers need not be read. */
void net_tick(void)
{
    if (!driver.online)
        return;
    answer_arp();
    if (now() - renew_counted_at < RENEW_UNIT)
        return;
    renew_counted_at = now();
    if (!net.renew_every || --net.renew_in)
        return;
    net.renew_in = net.renew_every;
    sending = large_frame;
    clear(large_frame, UDP_DATA_AT + DHCP_SIZE);
    copy(large_frame, net.renewal, sizeof net.renewal);
    copy(large_frame + UDP_DATA_AT + DHCP_MAGIC_AT, renewal_options, sizeof renewal_options);
    packet_send(large_frame, UDP_DATA_AT + DHCP_SIZE);
}
