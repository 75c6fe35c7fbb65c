#include "dosclient/programs/dock/lan/udp.h"
#include "dosclient/programs/dock/lan/card.h"
#include "dosclient/programs/dock/system/ticks.h"

#define ARP_ETHERNET 0x0100
#define ARP_TRIES    4
#define ARP_WAIT     9 /* ticks */
#define IP_HOPS      64
#define FRAGMENTED   0xFF3F

#define ICMP_UNREACHABLE 3

/* How a host refuses a datagram: it quotes the start. */
struct refusal {
    struct icmp_frame icmp;
    u8 unused[4];
    struct ip_header quoted;
};

struct addresses own;

static struct {
    struct udp_frame headers;
    u8 data[OUTGOING_MAX];
} outgoing;
static union {
    struct arp_frame frame;
    u8 padded[FRAME_MIN];
} arp;

static u8 has_heard_others, has_heard_switch;

static u8 everyone[MAC_SIZE] = {255, 255, 255, 255, 255, 255};

int is_set(register const u8 *ip)
{
    return ip[0] | ip[1] | ip[2] | ip[3];
}

u16 word_sum(const void *bytes, u16 size)
{
    register const u8 *at = bytes;
    u16 total = 0, word;

    for (; size; size -= size > 1 ? 2 : 1, at += 2) {
        word = size > 1 ? at[1] << 8 | at[0] : at[0];
        total += word;
        if (total < word)
            total++;
    }
    return total;
}

void arp_build(register struct arp_frame *frame, u16 op)
{
    clear(frame, sizeof *frame);
    copy(frame->ether.to, everyone, MAC_SIZE);
    copy(frame->ether.from, own.mac, MAC_SIZE);
    frame->ether.type = TYPE_ARP;
    frame->hardware = ARP_ETHERNET;
    frame->protocol = TYPE_IP;
    frame->mac_size = MAC_SIZE;
    frame->ip_size = IP_SIZE;
    frame->op = op;
    copy(frame->from.mac, own.mac, MAC_SIZE);
    copy(frame->from.ip, own.ip, IP_SIZE);
}

static int is_arp(register const struct arp_frame *frame, u16 size)
{
    return size >= sizeof *frame && frame->ether.type == TYPE_ARP &&
           frame->hardware == ARP_ETHERNET && frame->protocol == TYPE_IP;
}

/* The groups to which switches send spanning tree and their other protocols: IEEE's, and Cisco's.
 */
static int is_switch_talk(const u8 *to)
{
    return same(to, "\x01\x80\xC2", 3) || same(to, "\x01\x00\x0C", 3);
}

static void *receive_answering_arp(u16 *size, u16 until)
{
    register struct arp_frame *frame = card_receive(size, until);

    if (frame && is_switch_talk(frame->ether.to))
        has_heard_switch = 1;
    else if (frame && (frame->ether.type == TYPE_IP || frame->ether.type == TYPE_ARP) &&
             !same(frame->ether.from, own.mac, MAC_SIZE))
        has_heard_others = 1;
    if (frame && is_arp(frame, *size) && frame->op == ARP_ASKS && is_set(own.ip) &&
        same(frame->to.ip, own.ip, IP_SIZE)) {
        arp_build(&arp.frame, ARP_ANSWERS);
        copy(arp.frame.ether.to, frame->from.mac, MAC_SIZE);
        copy(&arp.frame.to, &frame->from, sizeof frame->from);
        card_send(&arp, sizeof arp);
    }
    return frame;
}

int network_is_alive(void)
{
    return has_heard_others;
}

int switch_is_there(void)
{
    return has_heard_switch;
}

void peer_set_broadcast(struct peer *peer, u16 port)
{
    copy(peer->mac, everyone, MAC_SIZE);
    copy(peer->ip, everyone, IP_SIZE);
    peer->port = port;
}

const u8 *next_hop(const u8 *ip)
{
    u16 at;

    for (at = 0; at < IP_SIZE; at++)
        if ((ip[at] ^ own.ip[at]) & own.mask[at])
            return own.gateway;
    return ip;
}

int peer_find(struct peer *peer)
{
    register struct arp_frame *frame;
    const u8 *hop = next_hop(peer->ip);
    u16 tries, until, size;

    for (tries = 0; tries < ARP_TRIES && is_set(hop); tries++) {
        arp_build(&arp.frame, ARP_ASKS);
        copy(arp.frame.to.ip, hop, IP_SIZE);
        card_send(&arp, sizeof arp);
        until = elapsed() + ARP_WAIT;
        while ((frame = receive_answering_arp(&size, until)) != 0) {
            if (is_arp(frame, size) && same(frame->from.ip, hop, IP_SIZE)) {
                copy(peer->mac, frame->from.mac, MAC_SIZE);
                return 1;
            }
        }
    }
    return 0;
}

void udp_build(register struct udp_frame *frame, const struct peer *to, u16 own_port, u16 size)
{
    clear(frame, sizeof *frame);
    copy(frame->ether.to, to->mac, MAC_SIZE);
    copy(frame->ether.from, own.mac, MAC_SIZE);
    frame->ether.type = TYPE_IP;
    size += sizeof frame->udp;
    frame->udp.length = SWAPPED(size);
    frame->udp.from = SWAPPED(own_port);
    frame->udp.to = SWAPPED(to->port);
    size += sizeof frame->ip;
    frame->ip.length = SWAPPED(size);
    frame->ip.version = IP_PLAIN;
    frame->ip.hops = IP_HOPS;
    frame->ip.protocol = IP_UDP;
    copy(frame->ip.ends.from, own.ip, IP_SIZE);
    copy(frame->ip.ends.to, to->ip, IP_SIZE);
    frame->ip.sum = ~word_sum(&frame->ip, sizeof frame->ip);
}

void udp_send(const struct peer *to, u16 own_port, const void *data, u16 size)
{
    udp_build(&outgoing.headers, to, own_port, size);
    copy(outgoing.data, data, size);
    card_send(&outgoing, sizeof outgoing.headers + size);
}

static int is_whole_ip(register const struct udp_frame *frame, u16 size)
{
    return size >= sizeof *frame && frame->ether.type == TYPE_IP && frame->ip.version == IP_PLAIN &&
           !(frame->ip.fragment & FRAGMENTED) && word_sum(&frame->ip, sizeof frame->ip) == 0xFFFF;
}

static u8 refusal_code(register const struct refusal *frame)
{
    if (frame->icmp.ip.protocol == IP_ICMP && frame->icmp.type == ICMP_UNREACHABLE &&
        same(frame->quoted.ends.to, outgoing.headers.ip.ends.to, IP_SIZE))
        return frame->icmp.code;
    return REACHABLE;
}

int udp_receive(struct datagram *datagram, u16 own_port, u16 until)
{
    register struct udp_frame *frame;
    u16 size;

    datagram->unreachable = REACHABLE;
    while ((frame = receive_answering_arp(&size, until)) != 0) {
        if (!is_whole_ip(frame, size))
            continue;
        datagram->unreachable = refusal_code((struct refusal *)frame);
        if (datagram->unreachable != REACHABLE)
            return 0;
        datagram->from = frame->ip.ends.from;
        datagram->data = frame + 1;
        datagram->size = SWAPPED(frame->udp.length) - sizeof frame->udp;
        if (frame->ip.protocol == IP_UDP && frame->udp.to == SWAPPED(own_port) &&
            datagram->size <= size - sizeof *frame)
            return 1;
    }
    return 0;
}
