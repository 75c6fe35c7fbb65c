#include "server/access/access.h"

#include "server/access/trust.h"
#include "server/sessions/roster.h"

bool access_is_guest(const struct session *session)
{
    return !trust_covers(&member_of(session)->origin);
}

bool access_is_closed(const struct session *session)
{
    return access_is_guest(session);
}

const char *access_standing(const struct session *session)
{
    return access_is_guest(session) ? "guest" : "trusted";
}

enum access session_access(const struct session *session, enum resource kind, const char *name)
{
    (void)kind;
    (void)name;
    return access_is_guest(session) ? ACCESS_NONE : ACCESS_WRITE;
}
