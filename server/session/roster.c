#include "server/session/roster.h"

#include <ctype.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/log.h"
#include "base/monotonic.h"
#include "server/core/listening.h"
#include "server/core/service.h"
#include "server/core/store.h"
#include "server/transport/transport.h"
#include "storage/access/sessions.h"

static struct member *members;
static uint16_t epoch;

struct member *roster_first(void)
{
    return members;
}

bool roster_is_online(const struct member *member)
{
    return (member->served || member->opened_ms) && session_silent_ms(&member->session) < ONLINE_MS;
}

uint64_t session_silent_ms(const struct session *session)
{
    return listening_ms() - session->silent_since_ms;
}

static void note_heard(struct session *session)
{
    session->heard_ms = monotonic_ms();
    session->silent_since_ms = listening_ms();
}

struct session *session_next(const struct session *session)
{
    struct member *next = session ? member_of(session)->next : members;

    return next ? &next->session : NULL;
}

struct session *session_find(uint32_t id)
{
    for (struct member *member = members; member; member = member->next)
        if (member->session.id == id)
            return &member->session;
    return NULL;
}

struct session *session_named(const char *name)
{
    for (struct member *member = members; member; member = member->next)
        if (!strcasecmp(member->session.name, name))
            return &member->session;
    return NULL;
}

const struct origin *session_origin(const struct session *session)
{
    return &member_of(session)->origin;
}

void session_overlay_tag(const struct session *session, char tag[SESSION_NAME_SIZE])
{
    static const uint8_t no_card[SESSION_MAC_SIZE];
    const struct member *member = member_of(session);
    struct origin_text place = origin_host(&member->origin);
    size_t used = (size_t)snprintf(tag, SESSION_NAME_SIZE, "%s", session->name);

    if (member->client)
        return;
    if (memcmp(session->mac, no_card, sizeof no_card) != 0)
        sodium_bin2hex(place.text, sizeof place.text, session->mac, sizeof session->mac);
    else if (member->origin.kind != LINK_SERIAL && origin_is_loopback(&member->origin))
        return;

    /* The end of a device's path is what tells it from another. */
    const char *slash = strrchr(place.text, '/'), *rest = slash ? slash + 1 : place.text;
    size_t room = SESSION_NAME_SIZE - used - sizeof "-";

    if (strlen(rest) > room)
        rest += strlen(rest) - room;
    for (tag[used++] = '-'; *rest; rest++)
        tag[used++] = (char)(isalnum((unsigned char)*rest) ? *rest : '.');
    tag[used] = '\0';
}

static struct stored_place place_of(const struct origin *origin)
{
    return (struct stored_place){origin->kind, origin->address, origin->port, origin->device};
}

static void describe(struct member *member, const struct stored_session *stored)
{
    struct session *session = &member->session;
    struct writer copy = writer_of(member->hello, sizeof member->hello);
    struct reader hello = reader_of(member->hello, sizeof member->hello);

    write_bytes(&copy, stored->hello.bytes, stored->hello.size);
    session->id = stored->id;
    snprintf(session->name, sizeof session->name, "%s", stored->name);
    session->features = (uint16_t)read_u16(reader_seek(&hello, HELLO_FEATURES_AT));
    session->drives = member->hello[HELLO_DRIVES_AT];
    session->dos_major = member->hello[HELLO_DOS_MAJOR_AT];
    session->dos_minor = member->hello[HELLO_DOS_MINOR_AT];
    session->dos_oem = member->hello[HELLO_DOS_OEM_AT];
    memcpy(session->mac, member->hello + HELLO_MAC_AT, sizeof session->mac);
    note_heard(session);
    member->client = stored->client;
    member->started_at = stored->started;
    member->origin = (struct origin){.kind = (enum link_kind)stored->place.link,
                                     .address = stored->place.address,
                                     .port = stored->place.port};
    snprintf(member->origin.device, sizeof member->origin.device, "%s", stored->place.device);
}

static struct seal seal_of(const struct member *member, struct stored_bytes key)
{
    struct seal seal = {.epoch = epoch};
    struct writer writer = writer_of(seal.key, sizeof seal.key);

    if (member->client)
        seal.mode = member->session.features & FEATURE_SEALED ? SEAL_ENCRYPTED : SEAL_TAGGED;
    write_bytes(&writer, key.bytes, key.size);
    return seal;
}

static struct exchange *restore_reply(uint32_t session, const struct seal *seal,
                                      const struct stored_reply *reply)
{
    struct packet request = {.session = session, .number = reply->number};
    struct exchange *exchange = exchange_new(&(struct route){0}, &request, NULL);

    if (!exchange || !(exchange->reply = malloc(reply->data.size + 1))) {
        exchange_free(exchange);
        return NULL;
    }
    struct writer head = writer_of(exchange->reply_head, sizeof exchange->reply_head);
    struct writer data = writer_of(exchange->reply, reply->data.size);
    write_bytes(&head, reply->head.bytes, reply->head.size);
    write_u16(writer_seek(&head, REPLY_EPOCH_AT), epoch);
    write_bytes(&data, reply->data.bytes, reply->data.size);
    exchange->reply_size = data.at;
    exchange->seal = *seal;
    exchange_wrap_reply(exchange);
    return exchange;
}

static bool admit(const struct member *member, struct stored_bytes key,
                  const struct stored_reply *reply)
{
    struct seal seal = seal_of(member, key);
    struct exchange *answered = reply ? restore_reply(member->session.id, &seal, reply) : NULL;

    return (answered || !reply) &&
           transport_admit(member->session.id, &member->origin, &seal, answered);
}

static enum error enrol(const struct stored_session *stored, const struct stored_reply *reply)
{
    struct member *member = calloc(1, sizeof *member), **end = &members;

    if (member)
        describe(member, stored);
    if (!member || !admit(member, stored->key, reply)) {
        free(member);
        return fail(ERROR_FULL, "the server is out of memory; try again later");
    }
    member->stored = true;
    while (*end)
        end = &(*end)->next;
    *end = member;
    return OK;
}

static void forget(struct member *member)
{
    struct member **at = &members;

    while (*at != member)
        at = &(*at)->next;
    *at = member->next;
    transport_dismiss(member->session.id);
    free(member);
}

static enum error load_session(const struct stored_session *stored,
                               const struct stored_reply *reply)
{
    struct session *known = session_find(stored->id);

    if (!known)
        return enrol(stored, reply);
    member_of(known)->stored = true;
    snprintf(known->name, sizeof known->name, "%s", stored->name);
    return OK;
}

/* Drawn and not counted, so that a restored backup does not go through the same epochs again. */
static void begin_epoch(void)
{
    uint16_t earlier = epoch, stored = epoch;

    sessions_epoch(store_db(), &stored);
    while (epoch == earlier || epoch == stored || !epoch)
        epoch = (uint16_t)randombytes_random();
}

enum error roster_load(void)
{
    begin_epoch();
    for (struct member *member = members; member; member = member->next)
        member->stored = false;
    TRY(sessions_each(store_db(), load_session));
    for (struct member *member = members, *next; member; member = next) {
        next = member->next;
        if (!member->stored)
            forget(member);
    }
    return OK;
}

void roster_unload(void)
{
    while (members)
        forget(members);
}

uint16_t roster_epoch(void)
{
    return epoch;
}

static void choose_name(char name[SESSION_NAME_SIZE])
{
    struct client client;
    unsigned number = 0;

    do
        snprintf(name, SESSION_NAME_SIZE, "pc%u", ++number);
    while (session_named(name) || clients_named(store_db(), name, &client) == OK);
}

enum error roster_free_name(const char *name)
{
    struct session *holder = session_named(name);
    char other[SESSION_NAME_SIZE];

    if (!holder || member_of(holder)->client)
        return OK;
    choose_name(other);
    TRY(sessions_rename(store_db(), holder->id, other));
    log_info("%s is now called %s", holder->name, other);
    memcpy(holder->name, other, sizeof other);
    return OK;
}

enum error roster_open(const uint8_t *hello, const struct origin *origin,
                       const struct client *client, const uint8_t *key, struct member **member)
{
    char name[SESSION_NAME_SIZE];
    struct stored_session stored = {.name = client ? client->name : name,
                                    .started = time(NULL),
                                    .hello = {hello, REQUEST_HEAD_SIZE},
                                    .place = place_of(origin),
                                    .client = client ? client->id : 0,
                                    .key = {key, client ? KEY_SIZE : 0}};

    while (!stored.id || session_find(stored.id))
        stored.id = randombytes_uniform(INT32_MAX);
    if (!client)
        choose_name(name);
    TRY(sessions_add(store_db(), &stored));
    TRY(enrol(&stored, NULL));
    *member = member_of(session_find(stored.id));
    (*member)->opened_ms = monotonic_ms();
    return OK;
}

void roster_end(struct member *member, const char *why)
{
    log_info("%s %s", member->session.name, why);
    FOR_EACH_SERVICE (service)
        if (service->session_ended)
            service->session_ended(&member->session);
    /* A failure undoes the transaction, and roster_load() brings the session back. */
    sessions_remove(store_db(), member->session.id);
    forget(member);
}

void roster_end_client(int64_t client, const char *why)
{
    for (struct member *member = members, *next; member; member = next) {
        next = member->next;
        if (member->client == client)
            roster_end(member, why);
    }
}

void roster_hear(struct member *member, const struct origin *origin)
{
    note_heard(&member->session);
    member->served = true;
    if (!origin_same(&member->origin, origin)) {
        member->origin = *origin;
        sessions_move(store_db(), member->session.id, place_of(origin));
    }
}

enum error roster_keep_reply(const struct exchange *exchange)
{
    struct stored_reply reply = {.number = (uint32_t)exchange->request.number,
                                 .head = {exchange->reply_head, sizeof exchange->reply_head},
                                 .data = {exchange->reply, exchange->reply_size}};

    return sessions_keep_reply(store_db(), (uint32_t)exchange->request.session, &reply);
}

void session_end_all(const char *why)
{
    while (roster_first())
        roster_end(roster_first(), why);
}
