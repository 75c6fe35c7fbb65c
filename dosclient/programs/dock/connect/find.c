#include "dosclient/programs/dock/connect/find.h"
#include "dosclient/links/net/state.h"
#include "dosclient/programs/dock/lan/card.h"
#include "dosclient/programs/dock/lan/dhcp.h"
#include "dosclient/programs/dock/lan/discover.h"
#include "dosclient/programs/dock/lan/dns.h"
#include "dosclient/programs/dock/system/dos.h"
#include "dosclient/programs/dock/system/program.h"
#include "dosclient/programs/dock/system/ticks.h"

#define LIVE_NETWORK_WAIT (6 * TICKS_A_SECOND) /* a DHCP server may take 3 seconds to offer */
#define DHCP_ROUND        23 /* ticks. Two of them outlast a switch's pause, and stay under 3 seconds */

static u8 usual_mask[] = {255, 255, 255, 0};

void find_card(register struct settings *settings)
{
    if (!settings->vector)
        settings->vector = card_first();
    if (!settings->vector)
        fail(LEVEL_NO_PACKET_DRIVER,
             "No packet driver is loaded. Start your network card's first.");
    if (!card_is_at(settings->vector))
        fail(LEVEL_NO_PACKET_DRIVER, "No packet driver is at %Xh. Load it, or name its interrupt.",
             settings->vector);
}

void check_claim(u16 error, u16 vector)
{
    if (error == TYPE_IN_USE)
        fail(LEVEL_IN_USE, "Another program holds the packet driver. Run DOCK CONNECT before it.");
    if (error)
        fail(LEVEL_NO_PACKET_DRIVER, "The packet driver at %Xh is not for Ethernet (error %u).",
             vector, error);
}

/* A switch that looks for loops passes nothing for 30 seconds after a card has started, but speaks
 * itself every two. So a short wait holds only for a wire on which no switch is heard either. Once
 * other machines can be heard, a DHCP server would have answered soon. */
static void find_lease(register struct settings *settings)
{
    u16 began = elapsed(), silent_until = began, limit = settings->dhcp_wait, round;
    int listens = limit < DHCP_WAIT && card_hear_all();

    if (!listens)
        check_claim(card_hear_ip(), settings->vector);
    for (round = 0; !dhcp_ask(&settings->lease, DHCP_ROUND); round++) {
        if (!network_is_alive())
            silent_until = elapsed();
        if (limit < DHCP_WAIT && (!listens || network_is_alive() || switch_is_there()))
            limit = DHCP_WAIT;
        if ((elapsed() - began) / TICKS_A_SECOND >= limit ||
            elapsed() - silent_until >= LIVE_NETWORK_WAIT || (round > 1 && dos_take_key()))
            fail(LEVEL_NO_ADDRESS,
                 "No DHCP server answers. Check the cable, or give /IP:, /MASK: and /GW:.");
        if (round == 1)
            say("Waiting up to %u seconds for DHCP. A key gives up.\n", limit);
    }
    if (listens)
        check_claim(card_hear_ip(), settings->vector);
}

static void find_by_broadcast(struct peer *server)
{
    struct servers servers;
    u16 at;

    discover_all(&servers, server->port);
    if (!servers.count)
        fail(LEVEL_NO_SERVER,
             "No server answers on this network. Start \"dosdockd --lan\", or name it.");
    if (servers.count > 1) {
        for (at = 0; at < servers.count; at++)
            say("  %p  %s\n", servers.found[at].ip, servers.found[at].name);
        fail(LEVEL_SEVERAL_SERVERS, "Several servers answer. Name one: DOCK CONNECT %p",
             servers.found[0].ip);
    }
    copy(server->ip, servers.found[0].ip, IP_SIZE);
}

static void find_by_name(const char *name, u8 *ip)
{
    enum dns_result result = dns_resolve(name, ip);

    if (result == DNS_BAD_NAME)
        fail(LEVEL_USAGE, "%s is not a host's name.", name);
    if (result == DNS_NO_SERVER)
        fail(LEVEL_NO_ROUTE, "No name server is known for %s. Give /DNS:, or an address.", name);
    if (result == DNS_UNKNOWN)
        fail(LEVEL_NO_ROUTE, "The name %s is unknown. Check it, or give an address.", name);
    if (result == DNS_SILENCE)
        fail(LEVEL_NO_ROUTE, "The name server %p does not answer. Give the server's address.",
             own.dns);
}

static void check_answers(register struct peer *server)
{
    struct servers servers;

    if (!is_set(next_hop(server->ip)))
        fail(LEVEL_NO_ROUTE, "%p is on another network. Name the router with /GW:.", server->ip);
    if (!peer_find(server))
        fail(LEVEL_NO_ROUTE, "Nothing answers at %p. Check the address and the cable.",
             next_hop(server->ip));
    if (discover_at(&servers, server))
        return;
    if (servers.unreachable == PORT_UNREACHABLE)
        fail(LEVEL_WRONG_PORT,
             "%p does not listen on port %u. Check it, or start \"dosdockd --lan\".", server->ip,
             server->port);
    if (servers.unreachable != REACHABLE)
        fail(LEVEL_NO_ROUTE, "The router cannot reach %p. Check the address.", server->ip);
    fail(LEVEL_NO_SERVER, "No server answers at %p:%u. Check that \"dosdockd --lan\" runs.",
         server->ip, server->port);
}

void find_server(register struct settings *settings)
{
    undo_push(card_close);
    check_claim(card_open(settings->vector, BUFFER, buffer_size(), own.mac), settings->vector);
    if (!is_set(own.ip))
        find_lease(settings);
    if (!is_set(own.mask))
        copy(own.mask, usual_mask, IP_SIZE);
    if (!*settings->host)
        find_by_broadcast(&settings->server);
    else if (!is_set(settings->server.ip))
        find_by_name(settings->host, settings->server.ip);
    check_answers(&settings->server);
    card_close();
    undo_pop();
}
