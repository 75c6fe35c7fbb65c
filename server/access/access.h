/* Who may do what. session_access() of server/session.h is the question that services ask. */
#ifndef SERVER_ACCESS_ACCESS_H
#define SERVER_ACCESS_ACCESS_H

#include "server/session.h"

bool access_is_guest(const struct session *session);
/* Whether the PC is untrusted and has been granted nothing. */
bool access_is_closed(const struct session *session);
/* "trusted" or "guest". */
const char *access_standing(const struct session *session);

#endif
