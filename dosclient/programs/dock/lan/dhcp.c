#include "dosclient/programs/dock/lan/dhcp.h"
#include "dosclient/lib/driver.h"
#include "dosclient/programs/dock/system/ticks.h"

#define SERVER_PORT  67
#define CLIENT_PORT  68
#define BOOT_REQUEST 1
#define BOOT_REPLY   2
#define ETHERNET     1
#define BROADCAST    0x0080

#define OPTION_PAD     0
#define OPTION_MASK    1
#define OPTION_ROUTER  3
#define OPTION_DNS     6
#define OPTION_ADDRESS 50
#define OPTION_LEASE   51
#define OPTION_KIND    53
#define OPTION_SERVER  54
#define OPTION_WISHES  55
#define OPTION_END     255

#define DISCOVER 1
#define OFFER    2
#define REQUEST  3
#define ACK      5

struct dhcp_message {
    struct dhcp_start start;
    u8 unused[DHCP_MAGIC_AT - sizeof(struct dhcp_start)], magic[4];
    u8 options[DHCP_SIZE - DHCP_OPTIONS_AT]; /* a server may send more */
};

static u8 magic[] = {99, 130, 83, 99};
static u8 wishes[] = {OPTION_MASK, OPTION_ROUTER, OPTION_DNS};

/* The same in every message, so that a slow answer to an earlier one still counts. */
static struct dword id;

static void begin_message(register struct dhcp_message *message)
{
    id.low = own.mac[MAC_SIZE - 1] << 8 | own.mac[MAC_SIZE - 2];
    if (!id.high)
        id.high = timer_phase() | 1;
    clear(message, sizeof *message);
    message->start.op = BOOT_REQUEST;
    message->start.hardware = ETHERNET;
    message->start.mac_size = MAC_SIZE;
    message->start.id = id;
    copy(message->start.own_ip, own.ip, IP_SIZE);
    copy(message->start.mac, own.mac, MAC_SIZE);
    copy(message->magic, magic, sizeof magic);
}

static u8 *add_option(register u8 *to, u16 code, const void *value, u16 size)
{
    *to++ = code;
    *to++ = size;
    copy(to, value, size);
    return to + size;
}

/* An option's value, if it has at least `size` bytes; or 0. */
static const u8 *find_option(const struct datagram *answer, u16 code, u16 size)
{
    register const u8 *option = ((const struct dhcp_message *)answer->data)->options;
    const u8 *end = (const u8 *)answer->data + answer->size;

    while (option + 2 + size <= end && *option != OPTION_END) {
        if (*option == code && option[1] >= size)
            return option + 2;
        option += *option == OPTION_PAD ? 1 : 2 + option[1];
    }
    return 0;
}

/* Send a DISCOVER, or with an offer a REQUEST for it. */
static void send_question(const struct datagram *offer)
{
    struct dhcp_message message;
    struct peer any_server;
    u8 kind = offer ? REQUEST : DISCOVER, *to;
    const u8 *offerer;

    begin_message(&message);
    message.start.flags = BROADCAST;
    to = add_option(message.options, OPTION_KIND, &kind, 1);
    to = add_option(to, OPTION_WISHES, wishes, sizeof wishes);
    if (offer) {
        to = add_option(to, OPTION_ADDRESS,
                        ((const struct dhcp_message *)offer->data)->start.new_ip, IP_SIZE);
        offerer = find_option(offer, OPTION_SERVER, IP_SIZE);
        to = add_option(to, OPTION_SERVER, offerer ? offerer : offer->from, IP_SIZE);
    }
    *to = OPTION_END;
    peer_set_broadcast(&any_server, SERVER_PORT);
    udp_send(&any_server, CLIENT_PORT, &message, sizeof message);
}

/* 0 for whatever is no answer to this PC. */
static u16 kind_of(const struct datagram *answer)
{
    register const struct dhcp_message *message = answer->data;
    const u8 *kind = find_option(answer, OPTION_KIND, 1);

    if (!kind || message->start.op != BOOT_REPLY || !same(&message->start.id, &id, sizeof id) ||
        !same(message->start.mac, own.mac, MAC_SIZE))
        return 0;
    return *kind;
}

static void take_address(const struct datagram *answer, u16 code, u8 *ip)
{
    const u8 *value = find_option(answer, code, IP_SIZE);

    if (value && !is_set(ip))
        copy(ip, value, IP_SIZE);
}

/* Returns its length. */
static u16 take_lease(const struct datagram *answer)
{
    register const u8 *seconds = find_option(answer, OPTION_LEASE, 4);

    copy(own.ip, ((const struct dhcp_message *)answer->data)->start.new_ip, IP_SIZE);
    take_address(answer, OPTION_MASK, own.mask);
    take_address(answer, OPTION_ROUTER, own.gateway);
    take_address(answer, OPTION_DNS, own.dns);
    if (!seconds)
        return 0;
    return seconds[0] || seconds[1] ? 0xFFFF : (u16)seconds[2] << 8 | seconds[3];
}

/* The first offer is taken. A server that then refuses it is simply asked anew in the next call. */
int dhcp_ask(u16 *seconds, u16 patience)
{
    struct datagram answer;
    u16 until = elapsed() + patience, kind;
    int has_requested = 0;

    send_question(0);
    while (udp_receive(&answer, CLIENT_PORT, until)) {
        kind = kind_of(&answer);
        if (kind == ACK) {
            *seconds = take_lease(&answer);
            return 1;
        }
        if (kind == OFFER && !has_requested) {
            send_question(&answer);
            has_requested = 1;
            until = elapsed() + patience;
        }
    }
    return 0;
}

/* By broadcast, as in the REBINDING state: that needs no route, and any server may answer. */
void dhcp_renewal(struct dhcp_frame *frame)
{
    struct dhcp_message message;
    struct peer any_server;

    peer_set_broadcast(&any_server, SERVER_PORT);
    udp_build(&frame->headers, &any_server, CLIENT_PORT, sizeof message);
    begin_message(&message);
    copy(&frame->dhcp, &message.start, sizeof frame->dhcp);
}
