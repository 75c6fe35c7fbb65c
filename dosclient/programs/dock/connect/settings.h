/* What the user says about the network: on the command line, or in the configuration file of mTCP,
 * the usual TCP/IP programs for DOS. The command line wins. The addresses go into `own`. */
#ifndef DOSCLIENT_PROGRAMS_DOCK_CONNECT_SETTINGS_H
#define DOSCLIENT_PROGRAMS_DOCK_CONNECT_SETTINGS_H

#include "dosclient/programs/dock/lan/udp.h"

#define HOST_SIZE 128
#define DHCP_WAIT 45 /* seconds, unless /WAIT is given */

struct settings {
    char host[HOST_SIZE]; /* the server as it was typed, without the port; empty for any */
    struct peer server;   /* its port, and its address if that was typed */
    u16 vector;           /* the packet driver's interrupt, or 0 to look for it */
    u16 mtu;              /* the largest IP packet; 0 if nothing has named one */
    u16 dhcp_wait;        /* seconds, on a wire that is silent */
    u16 lease;            /* seconds; 0 for an address that is not leased */
};

/* Take the words of DOCK CONNECT off the command line. */
void settings_from_arguments(struct settings *settings);
/* Read the file that MTCPCFG names, if it is set. */
void settings_from_mtcp(struct settings *settings);

#endif
