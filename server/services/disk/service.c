/* The disk service gives PCs their drives. drive/ holds what a drive is and the rules for sharing
 * its volume, and block/ carries out DOS's requests on it. This file has what the daemon calls,
 * and the work that goes on between requests. */
#include <time.h>

#include "base/log.h"
#include "base/monotonic.h"
#include "protocol/disk.h"
#include "server/core/store.h"
#include "server/services/disk/block/block.h"
#include "server/services/disk/commands.h"
#include "server/services/disk/drive/lease.h"
#include "server/services/disk/drive/mounting.h"
#include "server/services/disk/remote.h"
#include "server/services/disk/report.h"
#include "storage/chunk/map.h"
#include "storage/volume/snapshot.h"
#include "storage/volume/swap.h"

/* How long one tick may spend on freeing unused chunks. It holds the store's lock meanwhile, so it
 * is brief while PCs are working, and longer when all is quiet. */
#define COLLECT_BUSY_MS 2
#define COLLECT_IDLE_MS 40
#define QUIET_MS        1000
#define RETRY_MS        10000 /* after background work has failed, as on a full disk */

static uint64_t last_request_ms, next_background_ms;

static void log_failure(enum error error)
{
    if (error != OK)
        log_error("volumes: %s", error_text());
}

static enum error find_orphan(const struct mount *mount, void *session)
{
    if (!session_find(mount->session))
        *(uint32_t *)session = mount->session;
    return OK;
}

/* Empty the drives of any session that no longer exists. */
static enum error start(void)
{
    for (;;) {
        uint32_t orphan = 0;

        TRY(mount_each(store_db(), find_orphan, &orphan));
        if (!orphan)
            return OK;
        TRY(mounting_end_session(orphan));
    }
}

static void serve(struct request *request)
{
    if (request->op == DISK_MOUNT)
        request_conclude(request, commands_mount(request));
    else if (request->op == DISK_UNMOUNT)
        request_conclude(request, commands_unmount(request));
    else
        block_serve(request);
}

static void ping(struct session *session, const struct ping *seen)
{
    struct drive drive;

    for (int unit = 0; unit < DISK_UNITS_MAX; unit++)
        if (seen->settled >> unit & 1 && drive_load(session->id, unit, &drive) == OK)
            log_failure(lease_settle(&drive));
    log_failure(swap_key(store_db(), session->id, seen->swaps));
}

static uint16_t notices(const struct session *session)
{
    bool changed;

    last_request_ms = session->heard_ms;
    if (scratch_any_changed(session->id) ||
        mount_any_changed(store_db(), session->id, &changed) != OK)
        return NOTICE_MEDIA;
    return changed ? NOTICE_MEDIA : 0;
}

static void session_ended(struct session *session)
{
    log_failure(mounting_end_session(session->id));
}

static enum error collect(uint64_t now_ms)
{
    bool quiet = last_request_ms + QUIET_MS <= now_ms, more = true;
    uint64_t until = monotonic_ms() + (quiet ? COLLECT_IDLE_MS : COLLECT_BUSY_MS);

    TRY(snapshot_expire(store_db(), time(NULL)));
    while (more && monotonic_ms() < until) {
        TRY(map_collect(store_db(), &more));
        if (!more)
            TRY(db_shrink(store_db(), &more));
    }
    return OK;
}

static void tick(uint64_t now_ms)
{
    if (now_ms < next_background_ms)
        return;
    enum error error = lease_tend_writers();
    /* What a power cut undoes of this is done again, and a sync would hold the PCs up. */
    db_leave_unsynced(store_db(), true);
    if (error == OK)
        error = collect(now_ms);
    db_leave_unsynced(store_db(), false);
    log_failure(error);
    if (error != OK)
        next_background_ms = now_ms + RETRY_MS;
}

/* Background work shares its commit with the PCs' requests. If it is what made the commit fail,
 * trying it again at once would fail their next requests too. */
static void rolled_back(void)
{
    next_background_ms = monotonic_ms() + RETRY_MS;
}

static void list(struct request *request)
{
    log_failure(report_volumes(request));
}

static void describe(struct request *request)
{
    log_failure(report_drives(request));
}

static void status(json_t *members)
{
    log_failure(report_status(members));
}

static void client(const struct session *session, json_t *members)
{
    log_failure(report_client(session, members));
}

const struct service disk_service = {
    .name = "disk",
    .start = start,
    .stop = scratch_free_all,
    .serve = serve,
    .ping = ping,
    .notices = notices,
    .session_ended = session_ended,
    .tick = tick,
    .rolled_back = rolled_back,
    .list = list,
    .describe = describe,
    .status = status,
    .client = client,
    .operations = remote_operations,
};
