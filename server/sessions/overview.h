/* The operations "status" and "client.list", to which every service adds. */
#ifndef SERVER_SESSIONS_OVERVIEW_H
#define SERVER_SESSIONS_OVERVIEW_H

#include "server/control/operation.h"

extern const struct operation overview_operations[];

/* Note the time of the daemon's start. */
void overview_start(void);

#endif
