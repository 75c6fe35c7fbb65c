#include "server/access/access.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "protocol/message.h"
#include "server/core/store.h"
#include "server/core/trust.h"
#include "server/session/roster.h"
#include "storage/access/grants.h"
#include "storage/volume/volume.h"

static bool is_trusted(const struct session *session)
{
    return trust_covers(&member_of(session)->origin);
}

/* Whose grants count for the PC. A trusted one needs none to fall back on. */
static struct grantee grantee_of(const struct session *session)
{
    int64_t client = member_of(session)->client;

    return (struct grantee){.client = client,
                            .fallback = is_trusted(session) ? 0 : CLIENT_GUEST,
                            .sealed = client && (session->features & FEATURE_SEALED)};
}

bool access_is_guest(const struct session *session)
{
    return !member_of(session)->client && !is_trusted(session);
}

bool access_is_closed(const struct session *session)
{
    int64_t count = 0;

    return !is_trusted(session) &&
           (grants_count_open(store_db(), grantee_of(session), &count) != OK || !count);
}

bool access_needs_sealing(const struct session *session)
{
    struct grantee grantee = grantee_of(session);
    int64_t count = 0;

    return !grantee.sealed && grants_count_sealed(store_db(), grantee.client, &count) == OK &&
           count;
}

const char *access_standing(const struct session *session)
{
    if (member_of(session)->client)
        return grantee_of(session).sealed ? "sealed" : "paired";
    return is_trusted(session) ? "trusted" : "guest";
}

enum access session_access(const struct session *session, enum resource kind, const char *name)
{
    struct grantee grantee = grantee_of(session);
    int64_t access;

    if (!grantee.client && !grantee.fallback)
        return ACCESS_WRITE;
    enum error error = grants_access(store_db(), grantee, (int)kind, name, &access);
    if (error == OK)
        return (enum access)access;
    return error == ERROR_NOT_FOUND && is_trusted(session) ? ACCESS_WRITE : ACCESS_NONE;
}

enum access session_spec_access(const struct session *session, const char *spec)
{
    const char *at = strchrnul(spec, '@');
    char name[VOLUME_SPEC_SIZE], own[SESSION_NAME_SIZE];

    snprintf(name, sizeof name, "%.*s", (int)(at - spec), spec);

    enum access access = session_access(session, RESOURCE_VOLUME, name);

    if (!*at || !volume_is_in_library(name) || is_trusted(session))
        return access;
    session_overlay_tag(session, own);
    return access == ACCESS_WRITE && strcasecmp(at + 1, own) == 0 ? access : ACCESS_NONE;
}
