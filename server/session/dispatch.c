/* A batch is whatever arrived during the one before it, and a PC has one request in it at most. So
 * many PCs share one commit, and none can crowd the others out.
 *
 * No reply leaves before the batch's commit. If that fails, every request that ran after the first
 * change fails too, since even a read may have seen what is now undone. A request that commits
 * early divides the batch: its reply and those before it stand. */
#include "server/session/dispatch.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <time.h>

#include "base/monotonic.h"
#include "protocol/device.h"
#include "server/core/listening.h"
#include "server/core/service.h"
#include "server/core/store.h"
#include "server/session/roster.h"
#include "server/trace/trace.h"
#include "server/transport/transport.h"

#define TICK_MS 100

static pthread_t thread;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t work_came = PTHREAD_COND_INITIALIZER;
static struct exchange_queue queue;
static bool running;

static size_t room_of(const struct exchange *exchange)
{
    struct reader head = reader_of(exchange->request.head, sizeof exchange->request.head);
    size_t room = read_u16(reader_seek(&head, REQUEST_ROOM_AT));

    return MIN(room, exchange->request.session ? MESSAGE_MAX : exchange->request.fragment);
}

static struct request request_of(struct exchange *exchange, struct session *session)
{
    const uint8_t *head = exchange->request.head;

    memset(exchange->reply_head, 0, sizeof exchange->reply_head);
    return (struct request){
        .session = session,
        .origin = &exchange->route.origin,
        .op = head[REQUEST_OP_AT],
        .unit = head[REQUEST_UNIT_AT],
        .flags = head[REQUEST_FLAGS_AT],
        .head = reader_of(head, sizeof exchange->request.head),
        .data = reader_of(exchange->data, exchange->request.total),
        .status = STATUS_DONE,
        .results = writer_of(exchange->reply_head, sizeof exchange->reply_head),
        .reply = writer_of(exchange->reply, exchange->reply ? room_of(exchange) : 0),
        .trailer = writer_of(exchange->trailer, sizeof exchange->trailer),
    };
}

static void finish_reply(struct exchange *exchange, struct request *request)
{
    unsigned notices = 0;

    FOR_EACH_SERVICE (service)
        if (service->notices && request->session)
            notices |= service->notices(request->session);
    write_u16(writer_seek(&request->results, REPLY_STATUS_AT), request->status);
    write_u16(writer_seek(&request->results, REPLY_NOTICES_AT), notices);
    write_u16(writer_seek(&request->results, REPLY_EPOCH_AT), roster_epoch());
    exchange->reply_size = request->reply.at;
    exchange->has_trailer = !writer_left(&request->trailer);
}

/* Returns whether the request has committed early. */
static bool serve(struct exchange *exchange, struct session *session)
{
    const struct service *service = service_numbered(exchange->request.head[REQUEST_SERVICE_AT]);
    int changes = db_total_changes(store_db());

    exchange->reply = malloc(room_of(exchange) + 1);
    struct request request = request_of(exchange, session);
    if (!exchange->reply)
        request_fault(&request, FAULT_GENERAL);
    else if (service && service->serve)
        service->serve(&request);
    else
        request_fault(&request, FAULT_UNKNOWN_COMMAND);
    finish_reply(exchange, &request);

    if (!session || !request.session)
        return request.committed;
    exchange->may_pack = session->features & FEATURE_UNPACK;
    /* A failure breaks the transaction, so the commit reports it. */
    if (request.remember || db_total_changes(store_db()) != changes)
        roster_keep_reply(exchange);
    /* Changes that need no sync have nothing to gain from sharing the batch's commit. */
    if (db_is_unsynced(store_db()) && db_commit_early(store_db()) == OK)
        return true;
    return request.committed;
}

static bool is_handshake(const struct packet *request)
{
    uint8_t op = request->head[REQUEST_OP_AT];

    return !request->session && request->head[REQUEST_SERVICE_AT] == SERVICE_SESSION &&
           (op < SESSION_PING || op == SESSION_CHALLENGE);
}

static bool carry_out(struct exchange *exchange)
{
    const struct packet *request = &exchange->request;
    struct session *session = session_find((uint32_t)request->session);

    if (session)
        roster_hear(member_of(session), &exchange->route.origin);
    if (session || is_handshake(request))
        return serve(exchange, session);
    exchange->refusal = REFUSED_NO_SESSION;
    return false;
}

/* The result bytes differ by operation, so the status word must tell: its readers ignore them. Only
 * a command, whose text is shown whatever the status, also gets a level. */
static void undo_reply(struct exchange *exchange, const char *cause)
{
    struct request request = request_of(exchange, NULL);

    if (exchange->refusal)
        return;
    request_fault(&request, request.op == DOS_READ ? FAULT_READ : FAULT_WRITE);
    if (request.op >= OP_OWN && exchange->request.head[REQUEST_SERVICE_AT] != SERVICE_SHARE)
        request_conclude(&request, fail(ERROR_IO, "%s", cause));
    finish_reply(exchange, &request);
}

void dispatch_batch(struct exchange *first)
{
    struct exchange *first_uncommitted = NULL;

    store_lock();
    uint64_t rollbacks = db_rollbacks(store_db());
    for (struct exchange *exchange = first; exchange; exchange = exchange->next) {
        if (carry_out(exchange))
            first_uncommitted = NULL;
        else if (!first_uncommitted &&
                 (db_dirty(store_db()) || db_rollbacks(store_db()) != rollbacks))
            first_uncommitted = exchange;
    }
    if (store_unlock() == OK)
        return;

    char *cause = strdup(error_text());
    store_lock();
    for (struct exchange *exchange = first_uncommitted; exchange; exchange = exchange->next)
        undo_reply(exchange, cause ? cause : "the server cannot store the change");
    store_unlock();
    free(cause);
}

static void send_reply(struct exchange *exchange)
{
    exchange_wrap_reply(exchange);
    free(exchange->data);
    exchange->data = NULL;
    transport_answer(exchange);
}

static void trace_batch(const struct exchange *first)
{
    store_lock();
    for (const struct exchange *exchange = first; exchange; exchange = exchange->next)
        trace_exchange(exchange);
    store_unlock();
}

static void tick(void)
{
    store_lock();
    listening_ms(); /* it tells a stall by the pause between readings */
    FOR_EACH_SERVICE (service)
        if (service->tick)
            service->tick(monotonic_ms());
    store_unlock();
}

/* Returns false when the thread should end. */
static bool await_batch(struct exchange_queue *batch, uint64_t until_ms)
{
    uint64_t now_ms = monotonic_ms();
    uint64_t until_us = monotonic_us() + (until_ms - MIN(now_ms, until_ms)) * 1000;
    struct timespec deadline = {(time_t)(until_us / 1000000), (long)(until_us % 1000000 * 1000)};

    pthread_mutex_lock(&lock);
    if (running && !queue.first)
        pthread_cond_clockwait(&work_came, &lock, CLOCK_MONOTONIC, &deadline);
    bool goes_on = running;
    if (goes_on) {
        *batch = queue;
        queue.first = NULL;
    }
    pthread_mutex_unlock(&lock);
    return goes_on;
}

static void *run(void *unused)
{
    struct exchange_queue batch;

    for (uint64_t next_tick_ms = 0; await_batch(&batch, next_tick_ms);) {
        if (monotonic_ms() >= next_tick_ms) {
            next_tick_ms = monotonic_ms() + TICK_MS;
            tick();
        }
        if (batch.first)
            dispatch_batch(batch.first);
        if (batch.first && trace_is_wanted())
            trace_batch(batch.first);
        for (struct exchange *exchange; (exchange = exchange_pop(&batch));)
            send_reply(exchange);
    }
    return unused;
}

void dispatch_submit(struct exchange *exchange)
{
    exchange->whole_us = monotonic_us();
    pthread_mutex_lock(&lock);
    exchange_push(&queue, exchange);
    pthread_mutex_unlock(&lock);
    pthread_cond_signal(&work_came);
}

enum error dispatch_start(void)
{
    running = true;
    int number = pthread_create(&thread, NULL, run, NULL);
    if (!number)
        return OK;
    running = false;
    return fail(ERROR_FULL, "cannot start the service thread: %s", strerror(number));
}

void dispatch_stop(void)
{
    pthread_mutex_lock(&lock);
    bool was_running = running;
    running = false;
    pthread_mutex_unlock(&lock);
    pthread_cond_signal(&work_came);
    if (was_running)
        pthread_join(thread, NULL);
    for (struct exchange *exchange; (exchange = exchange_pop(&queue));)
        exchange_free(exchange);
}
