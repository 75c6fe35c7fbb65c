/* Opening the card through PXE, and finding the server with the same code as DOCK CONNECT. */
#include "dosclient/boot/boot.h"
#include "dosclient/boot/pxe/card.h"
#include "dosclient/boot/pxe/undi.h"
#include "dosclient/links/net/link.h"
#include "dosclient/programs/dock/lan/card.h"
#include "dosclient/programs/dock/lan/dhcp.h"
#include "dosclient/programs/dock/lan/discover.h"
#include "dosclient/programs/dock/lan/ready.h"
#include "dosclient/programs/dock/system/ticks.h"

/* In the structure that PXE hands over, PXENV+, and in the newer one that it leads to, !PXE. */
#define PXENV_VERSION_AT 0x06
#define PXENV_ENTRY_AT   0x0A
#define PXENV_NEWER_AT   0x28
#define NEWER_ENTRY_AT   0x10
#define NEWER_VERSION    0x0201

#define PACKET_VECTOR  0x60
#define BOOT_PORT      (OWN_PORT + 1) /* DOCKNET.SYS will have OWN_PORT */
#define DHCP_TRIES     4
#define DHCP_SERVER_AT 20 /* the address of the one that has the boot file */
#define RING_SIZE      4096

#define HANDLER_SIZE_MAX     48
#define JUMP_THROUGH_POINTER 0x2EFF /* the pointer's offset follows */

#define IRQS         8 /* on each of the two controllers */
#define LOW_VECTORS  0x08
#define HIGH_VECTORS 0x70

void sum_narrow(void);
void sum_copy_narrow(void);

u16 link_spare = 384; /* mk/dos_boot.mk knows this too */
char link_silent[] = "No server answers on this network. Start dosdockd --lan.\n";

static struct far old_packet_vector, ipxe_keyboard;
static u16 irq_vector;
static u8 ring[RING_SIZE];

static void read_far(struct far *to, const struct far *from, u16 at)
{
    far_copy(own_segment(), OFFSET(to), from->segment, from->offset + at, sizeof *to);
}

static void find_undi(void)
{
    if (peek(loader_hint.segment, loader_hint.offset + PXENV_VERSION_AT) < NEWER_VERSION) {
        read_far(&card.undi, &loader_hint, PXENV_ENTRY_AT);
        return;
    }
    read_far(&card.undi, &loader_hint, PXENV_NEWER_AT);
    read_far(&card.undi, &card.undi, NEWER_ENTRY_AT);
}

/* iPXE stands in front of the BIOS's keyboard handler, to add the keys of its own USB driver, and
 * would leave virtual 8086 mode there too. Its handler ends in a jump to the one behind it. */
static void pass_by_ipxe_keyboard(void)
{
    struct far next;
    u16 at;

    far_copy(own_segment(), OFFSET(&ipxe_keyboard), 0, 4 * KEYBOARD_VECTOR, sizeof ipxe_keyboard);
    if (ipxe_keyboard.segment != ipxe.segment)
        return;
    for (at = ipxe_keyboard.offset; at < ipxe_keyboard.offset + HANDLER_SIZE_MAX; at++) {
        if (peek(ipxe.segment, at) == JUMP_THROUGH_POINTER) {
            far_copy(own_segment(), OFFSET(&next), ipxe.segment, peek(ipxe.segment, at + 2),
                     sizeof next);
            vector_restore(KEYBOARD_VECTOR, &next);
            return;
        }
    }
}

static void allow_for_ipxe(void)
{
    static struct ipxe_api_check check;

    check.size = sizeof check;
    check.magic.low = IPXE_MAGIC_LOW;
    check.magic.high = IPXE_MAGIC_HIGH;
    if (pxe_call(IPXE_API_CHECK, &check))
        return;
    ipxe = card.undi;
    card.undi.segment = own_segment();
    card.undi.offset = OFFSET(ipxe_entry);
    pass_by_ipxe_keyboard();
}

static u16 card_setup_function(register struct registers *cpu)
{
    if (cpu->ax >> 8 == PACKET_DRIVER_RELEASE) {
        receivers[cpu->bx].segment = 0;
    } else if (cpu->ax >> 8 == PACKET_DRIVER_ACCESS) {
        cpu->ax = peek(cpu->ds, cpu->si) == TYPE_IP ? HANDLE_IP : HANDLE_ARP;
        receivers[cpu->ax].segment = cpu->es;
        receivers[cpu->ax].offset = cpu->di;
    } else {
        return card_resident_function(cpu);
    }
    return 0;
}

static void hook_irq(u16 irq)
{
    card.irq_mask_port = (irq < IRQS ? PIC_COMMAND : PIC_HIGH_COMMAND) + 1;
    if (irq == 0 || irq >= 2 * IRQS)
        return;
    irq_vector = irq < IRQS ? LOW_VECTORS + irq : HIGH_VECTORS + irq - IRQS;
    vector_hook(irq_vector, card_irq_entry, &card.old_irq);
    card.irq_bit = 1 << irq % IRQS;
}

/* The card is usually open already, so that call may fail. */
static int open_card(void)
{
    static struct undi_information information;
    static struct undi_open open;

    open.filter = FILTER_OWN_AND_BROADCAST;
    pxe_call(UNDI_OPEN, &open);
    if (pxe_call(UNDI_INFORMATION, &information) || information.mac_size != MAC_SIZE)
        return 0;
    copy(card.mac, information.mac, MAC_SIZE);
    card_function = card_setup_function;
    hook_irq(information.irq);
    vector_hook(PACKET_VECTOR, card_entry, &old_packet_vector);
    doze();
    return 1;
}

void link_close(void)
{
    if (card.irq_bit) {
        interrupts_off();
        port_out(card.irq_mask_port, port_in(card.irq_mask_port) | card.irq_bit);
        vector_restore(irq_vector, &card.old_irq);
    }
    vector_restore(PACKET_VECTOR, &old_packet_vector);
    if (ipxe.segment)
        vector_restore(KEYBOARD_VECTOR, &ipxe_keyboard);
}

static void find_boot_server(u8 *ip)
{
    static struct pxe_cached_info cached;

    cached.which = CACHED_BOOT_REPLY;
    clear(ip, IP_SIZE);
    if (!pxe_call(PXE_CACHED_INFO, &cached))
        far_copy(own_segment(), OFFSET(ip), cached.packet.segment,
                 cached.packet.offset + DHCP_SERVER_AT, IP_SIZE);
}

/* Nobody can name a server here, so among several it is the one that the boot file came from. */
static int find_server(struct peer *server, const u8 *boot_server)
{
    static struct servers servers;
    u16 at = 0;

    discover_all(&servers, PROTOCOL_PORT);
    while (servers.count > 1 && at < servers.count &&
           !same(servers.found[at].ip, boot_server, IP_SIZE))
        at++;
    if (at == servers.count) {
        show(at ? "Several servers answer. Let the one to use serve DOCKNET.PXE.\n" : link_silent);
        return 0;
    }
    copy(server->ip, servers.found[at].ip, IP_SIZE);
    server->port = PROTOCOL_PORT;
    if (peer_find(server))
        return 1;
    show(link_silent);
    return 0;
}

static int find_addresses(const u8 *boot_server)
{
    struct peer server;
    u16 lease, tries = 0;

    while (!dhcp_ask(&lease, 2 * TICKS_A_SECOND)) {
        if (++tries == DHCP_TRIES) {
            show("No DHCP server gives this PC an address.\n");
            return 0;
        }
    }
    if (!find_server(&server, boot_server))
        return 0;
    ready_frames(&server, BOOT_PORT, lease);
    return 1;
}

/* From here on, the packet driver that others see is the link's shim. */
static void start_link(void)
{
    struct far receiver;

    sum_blocks = sum_narrow;
    sum_copy_blocks = sum_copy_narrow;
    net_begin(frame_buffer, FRAGMENT_UDP);
    receiver.segment = own_segment();
    receiver.offset = OFFSET(packet_receiver);
    card_claim(PACKET_VECTOR, TYPE_IP, &receiver, &net.ip.ours);
    card_claim(PACKET_VECTOR, TYPE_ARP, &receiver, &net.arp.ours);
    card_function = card_resident_function;
    vector_hook(PACKET_VECTOR, packet_shim, &net.packet_driver);
    link_tick = card_tick;
    driver.online = 1;
}

int link_open(void)
{
    u8 boot_server[IP_SIZE];
    int found;

    find_undi();
    allow_for_ipxe();
    find_boot_server(boot_server);
    if (!open_card()) {
        show(
            "This card's PXE does not work for dosdock. Start iPXE from it, and this from iPXE.\n");
        return 0;
    }
    card_open(PACKET_VECTOR, ring, sizeof ring, own.mac);
    found = find_addresses(boot_server);
    card_close();
    if (found)
        start_link();
    else
        link_close();
    return found;
}

void link_describe(void)
{
    copy(REQUEST_HEAD.args.hello.mac, card.mac, MAC_SIZE);
}

void link_name_volume(void)
{
}
