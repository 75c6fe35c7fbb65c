#include "storage/consistency.h"

#include <stdio.h>

#include "storage/fat/bpb.h"
#include "storage/fat/check.h"
#include "storage/map.h"

struct side {
    struct db *db;
    const struct volume *volume;
    int64_t root;
};

static enum error read_side(void *context, uint64_t offset, void *bytes, size_t size)
{
    const struct side *side = context;

    return map_read(side->db, side->root, side->volume->facts.start + offset, bytes, size);
}

static struct fat_device device_of(struct side *side)
{
    return (struct fat_device){read_side, NULL, side, side->volume->facts.size};
}

static bool is_server_fault(enum error error)
{
    return error == ERROR_IO || error == ERROR_FULL;
}

static enum error check_layout(const struct fat_device *draft, const struct volume_facts *facts)
{
    struct fat_bpb bpb;
    enum error error = fat_bpb_read(draft, &bpb);

    if (error != OK)
        return is_server_fault(error) ? error : fail(ERROR_CORRUPT, "it is not formatted");
    if (bpb.sector_size != facts->sector_size || fat_bpb_bytes(&bpb) > facts->size)
        return fail(ERROR_CORRUPT, "its boot sector does not fit the volume");
    return OK;
}

static enum error compare_flaws(const struct fat_report *before, const struct fat_report *after)
{
    if (after->lost_clusters > before->lost_clusters)
        return fail(ERROR_CORRUPT, "%u clusters belong to no file", (unsigned)after->lost_clusters);
    if (after->surplus_clusters > before->surplus_clusters)
        return fail(ERROR_CORRUPT, "a file has more clusters than its size needs");
    if (after->unequal_clusters > before->unequal_clusters)
        return fail(ERROR_CORRUPT, "the copies of the FAT differ");
    return OK;
}

static enum error check_whole(const struct fat_device *base, const struct fat_device *draft)
{
    struct fat_report before, after;
    char damage[256];
    enum error error = fat_check(draft, &after);

    if (error == OK ? after.flaws == 0 : is_server_fault(error))
        return error;
    snprintf(damage, sizeof damage, "%s", error_text());

    /* A disk that came damaged can be mended only a step at a time. */
    enum error base_error = fat_check(base, &before);
    if (base_error != OK)
        return is_server_fault(base_error) ? base_error : OK;
    return error == OK ? compare_flaws(&before, &after) : fail(ERROR_CORRUPT, "%s", damage);
}

enum error consistency_check(struct db *db, const struct volume *volume, int64_t draft)
{
    struct side old = {db, volume, volume->root}, new = {db, volume, draft};
    struct fat_device base = device_of(&old), device = device_of(&new);

    if (draft == volume->root)
        return OK;
    TRY(check_layout(&device, &volume->facts));
    return check_whole(&base, &device);
}
