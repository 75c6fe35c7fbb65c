/* What a service is to the daemon. A service knows no socket: it gets whole requests of known
 * sessions, once each. Every call holds the store's lock, and any member but `name` may be NULL. */
#ifndef SERVER_CORE_SERVICE_H
#define SERVER_CORE_SERVICE_H

#include <jansson.h>

#include "protocol/message.h"
#include "protocol/wire.h"
#include "server/core/operation.h"
#include "server/core/session.h"

struct origin;

struct request {
    struct session *session;     /* NULL only for the session service's handshakes */
    const struct origin *origin; /* where it came from */
    uint8_t op, unit, flags;
    struct reader head; /* all of it: seek to the _AT offsets of protocol/ */
    struct reader data;

    uint16_t status;       /* starts as STATUS_DONE */
    struct writer results; /* the reply's head, zeroed: seek to the _AT offsets of protocol/ */
    struct writer reply;   /* the reply's data, as large as the PC has room */
    struct writer trailer; /* see protocol/disk.h; it is sent only if it is filled, and fits */
    /* The reply is stored with the request's changes to the database, for a PC that asks again
     * after a restart. Set this to have it stored for a change elsewhere. */
    bool remember;
    /* Set this after db_commit_early(), before a change elsewhere that cannot be undone. The reply
     * then stands even if the batch's commit fails. */
    bool committed;
};

struct ping {
    uint8_t settled, open, swaps; /* as in protocol/message.h */
};

struct service {
    const char *name;
    enum error (*start)(void); /* stored sessions are loaded by now */
    void (*stop)(void);        /* the one call without the lock, so that it can join threads */
    void (*serve)(struct request *request);
    void (*ping)(struct session *session, const struct ping *ping);
    /* NOTICE_ bits for a reply. Called for every request. */
    uint16_t (*notices)(const struct session *session);
    void (*session_ended)(struct session *session);
    /* Ten times a second, for time-outs and background work. */
    void (*tick)(uint64_t now_ms);
    /* A commit failed: forget whatever the database does not hold. */
    void (*rolled_back)(void);
    /* Add lines to DOCK LIST and to DOCK STATUS, with request_say(). */
    void (*list)(struct request *request);
    void (*describe)(struct request *request);
    /* Add members to `dosdock status`, and to a PC's object in `dosdock client list`. */
    void (*status)(json_t *status);
    void (*client)(const struct session *session, json_t *client);
    const struct operation *operations; /* ends with a row that has no name */
};

/* The service after this one, the first after NULL, and NULL after the last. */
const struct service *service_next(const struct service *service);
#define FOR_EACH_SERVICE(each)                                                                     \
    for (const struct service *(each) = service_next(NULL); (each); (each) = service_next(each))
/* The service that has this SERVICE_ number on the wire, or NULL. */
const struct service *service_numbered(unsigned number);

/* A service, and the SERVICE_ number by which PCs address it. */
struct service_row {
    const struct service *service;
    unsigned number;
};
#define NOT_ON_THE_WIRE SERVICE_COUNT

/* Start them all in order, and stop those that started in reverse. Both without the lock. */
enum error services_start(const struct service_row *services, size_t count);
void services_stop(void);

/* Fail a device request with a FAULT_ code. */
void request_fault(struct request *request, uint8_t fault);
/* Add one line to a command's text. */
void request_say(struct request *request, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* End a command: nothing for OK, else the error's level and its text. */
void request_conclude(struct request *request, enum error error);
/* Take the rest of the data as a string. Fails if it does not fit or holds a control character. */
enum error request_text(struct request *request, char *text, size_t size);

#endif
