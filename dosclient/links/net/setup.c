/* DOCKNET.SYS loads before the packet driver, so DOCK CONNECT does the rest. */
#include "dosclient/core/setup.h"
#include "dosclient/core/background.h"
#include "dosclient/links/net/link.h"

char link_name[] = "DOCKNET";
u16 link_stack_size = 288; /* some packet drivers make their receive calls on it */
/* FRAGMENT_UDP would be 2% faster, but costs 128 bytes, and does not pass through most VPNs. */
u16 net_fragment = 1280;

void link_setup(void)
{
    driver.link = LINK_NET;
}

void link_connect(void)
{
    u16 unused = driver.features & FEATURE_KEY ? 0 : PACKET_TAG_SIZE;

    if (wants_pages) /* the page has room, and an emulator pays dearly for each packet */
        net_fragment = FRAGMENT_UDP;
    driver.link_state = OFFSET(&net);
    net_begin(reserve(NET_BUFFERS_SIZE(net_fragment) - unused), net_fragment);
    net.frame_room -= unused;
    packet_guarded = on_tick;
    on_tick = packet_guard_tick;
    tick_hook_add(neighbours_tick);
    tell("loaded. Start the packet driver, then DOCK CONNECT.");
}
