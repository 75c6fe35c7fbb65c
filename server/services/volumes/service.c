/* The operations on whole volumes, and the tidying that goes on behind them. PCs send this
 * service nothing. */
#include "server/core/service.h"

#include <strings.h>
#include <time.h>

#include "base/log.h"
#include "base/monotonic.h"
#include "server/core/declared_volumes.h"
#include "server/core/store.h"
#include "server/services/volumes/deleting.h"
#include "server/services/volumes/formatting.h"
#include "server/services/volumes/history.h"
#include "server/services/volumes/row.h"
#include "storage/volume/deleted.h"
#include "storage/volume/trim.h"
#include "storage/volume/view.h"

#define TIDY_MS          1000
#define RETRY_MS         10000 /* after tidying has failed, as on a full disk */
#define HISTORY_DAYS_MAX 3650

static uint64_t next_tidy_ms;

static enum error append_volume(const struct volume *volume, void *rows)
{
    json_t *row;
    enum error error = row_describe(volume, &row);

    json_array_append_new(rows, row);
    return error;
}

/* -> [{name, kind, size, generation, changed_at, history_days, mounted_by, writer}] */
static enum error list(struct operation_call *call)
{
    call->result = json_array();
    return volume_each(store_db(), append_volume, call->result);
}

/* {name, fixed?, removable?, history_days?} -> a row of volume.list */
static enum error set(struct operation_call *call)
{
    const char *name;
    struct volume volume;

    TRY(operation_text(call, "name", &name));
    TRY(volume_find_own(store_db(), name, &volume));
    TRY(formatting_choose_fixed(call, &volume.facts.fixed));
    if (json_object_get(call->arguments, "history_days")) {
        int64_t days;

        TRY(operation_integer(call, "history_days", &days));
        if (days < 0 || days > HISTORY_DAYS_MAX)
            return fail(ERROR_INVALID, "give --history from 0 to %d days", HISTORY_DAYS_MAX);
        volume.history_days = (int)days;
    }
    TRY(volume_save_settings(store_db(), &volume));
    return row_describe(&volume, &call->result);
}

/* {name, new} -> a row of volume.list, and {old} */
static enum error rename_volume(struct operation_call *call)
{
    const char *name, *new;
    struct volume volume;

    TRY(operation_text(call, "name", &name));
    TRY(operation_text(call, "new", &new));
    TRY(volume_find_own(store_db(), name, &volume));
    if (declared_volumes_have(volume.name) && strcasecmp(volume.name, new) != 0)
        return fail(ERROR_BUSY,
                    "%s is declared in the configuration, so the next start would make it anew; "
                    "remove its line and restart the daemon first",
                    volume.name);
    TRY(view_check_no_writer(store_db(), &volume));
    call->result = json_pack("{ss}", "old", volume.name);
    TRY(volume_rename(store_db(), &volume, new));
    return row_answer(call, new);
}

static void tick(uint64_t now_ms)
{
    bool more = false;

    if (now_ms < next_tidy_ms)
        return;

    enum error error = deleted_expire(store_db(), time(NULL));

    if (error == OK)
        error = trim_some(store_db(), time(NULL), &more);
    if (error != OK)
        log_error("volumes: %s", error_text());
    next_tidy_ms = now_ms + (error != OK ? RETRY_MS : more ? 0 : TIDY_MS);
}

/* Tidying shares its commit with the PCs' requests, so if it is what failed, it must pause. */
static void rolled_back(void)
{
    next_tidy_ms = monotonic_ms() + RETRY_MS;
}

static const struct operation operations[] = {
    {"volume.create", formatting_create, OPERATION_READS_FILE, false},
    {"volume.resize", formatting_resize, OPERATION_NO_FILE, false},
    {"volume.rename", rename_volume, OPERATION_NO_FILE, false},
    {"volume.delete", deleting_delete, OPERATION_NO_FILE, false},
    {"volume.deleted", deleting_list, OPERATION_NO_FILE, true},
    {"volume.undelete", deleting_undo, OPERATION_NO_FILE, false},
    {"volume.list", list, OPERATION_NO_FILE, true},
    {"volume.set", set, OPERATION_NO_FILE, false},
    {"volume.snapshot", history_snapshot, OPERATION_NO_FILE, false},
    {"volume.snapshots", history_list, OPERATION_NO_FILE, true},
    {"volume.restore", history_restore, OPERATION_NO_FILE, false},
    {"volume.clone", history_clone, OPERATION_NO_FILE, false},
    {0},
};

const struct service volumes_service = {
    .name = "volumes",
    .tick = tick,
    .rolled_back = rolled_back,
    .operations = operations,
};
