#include "server/services/disk/report.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/size.h"
#include "protocol/disk.h"
#include "server/core/store.h"
#include "server/services/disk/drive/lease.h"
#include "server/services/disk/drive/sectors.h"
#include "storage/library/copy.h"
#include "storage/volume/snapshot.h"
#include "storage/volume/swap.h"
#include "storage/volume/view.h"

#define SNAPSHOTS_SHOWN 20 /* fills a screen */

struct listing {
    struct request *request;
    int count;
};

static enum error list_volume(const struct volume *volume, void *context)
{
    struct listing *listing = context;
    enum access access = session_access(listing->request->session, RESOURCE_VOLUME, volume->name);
    char size[SIZE_TEXT];

    if (access == ACCESS_NONE || volume->facts.kind == VOLUME_ISO)
        return OK;
    if (listing->count++ == 0)
        request_say(listing->request, "Volumes (DOCK MOUNT NAME):");
    request_say(listing->request, "  %-16s %6s%s", volume->name,
                size_format(volume->facts.size, size), access == ACCESS_READ ? "  read-only" : "");
    return OK;
}

enum error report_volumes(struct request *request)
{
    return volume_each(store_db(), list_volume, &(struct listing){request, 0});
}

static enum error list_snapshot(const struct snapshot *snapshot, void *context)
{
    struct listing *listing = context;
    time_t made = (time_t)snapshot->made;
    char when[32] = "";
    struct tm local;

    if (listing->count++ >= SNAPSHOTS_SHOWN)
        return OK;
    if (localtime_r(&made, &local))
        strftime(when, sizeof when, "%Y-%m-%d %H:%M:%S", &local);
    request_say(listing->request, "  %s  %s", when, snapshot->tag);
    return OK;
}

enum error report_snapshots(struct request *request, const struct volume *volume)
{
    struct listing listing = {request, 0};

    TRY(snapshot_each(store_db(), volume, list_snapshot, &listing));
    if (listing.count == 0)
        return fail(ERROR_NOT_FOUND, "%s has no snapshots; leave out the @", volume->name);
    if (listing.count > SNAPSHOTS_SHOWN)
        request_say(request, "  and %d older ones: see dosdock volume snapshots %s",
                    listing.count - SNAPSHOTS_SHOWN, volume->name);
    return OK;
}

static const char *mode_of(const struct drive *drive, const struct session *session)
{
    if (drive->scratch)
        return "scratch";
    switch (drive_access(drive, session)) {
    case ACCESS_NONE:
        return "no access";
    case ACCESS_READ:
        return "read-only";
    default:
        if (drive->mount.flags & MOUNT_OVERLAY)
            return "overlay";
        return drive->mount.flags & MOUNT_PRIVATE ? "private" : "read-write";
    }
}

static enum error load_set(const struct mount *mount, struct swap_set *set)
{
    return swap_load(store_db(), mount_swap_drive(mount), set);
}

static enum error say_sharing(struct request *request, const struct drive *drive)
{
    const struct mount *mount = &drive->mount;
    char writer[VOLUME_WRITER_SIZE];
    struct snapshot rescued;

    TRY(view_writer(store_db(), mount->volume, writer));
    if (mount->leased && mount->flags & MOUNT_BOOTED)
        request_say(request, "   Nobody else can write to it while this PC runs.");
    else if (mount->leased)
        request_say(request, "   This PC (%s) holds the write lease.", writer);
    else if (*writer)
        request_say(request, "   The write lease is held by %s.", writer);
    if (*mount->problem) {
        request_say(request, "   Others do not see its changes yet: %s.", mount->problem);
        request_say(request, "   Close all files, or run CHKDSK %c: /F.", mount->letter);
    }
    if (mount->generation != drive->volume.generation)
        request_say(request, "   It has been changed; that shows here %s.",
                    mount->flags & MOUNT_BOOTED ? "after a reboot" : "once no file is open");
    TRY(snapshot_newest(store_db(), &drive->volume, SNAPSHOT_RESCUED, &rescued));
    if (rescued.generation == drive->volume.generation && !lease_is_unfinished(drive))
        request_say(request, "   A PC's unfinished changes are kept as %s@%s.", drive->volume.name,
                    rescued.tag);
    return OK;
}

/* What there is to know of an image from a library. */
static enum error say_origin(struct request *request, const struct drive *drive)
{
    char notes[IMAGE_WARNINGS_MAX * IMAGE_WARNING_SIZE], older[VOLUME_FULL_SIZE], *rest;
    const struct mount *mount = &drive->mount;

    TRY(copy_notes(store_db(), &drive->volume, notes, sizeof notes));
    for (char *note = strtok_r(notes, "\n", &rest); note; note = strtok_r(NULL, "\n", &rest))
        request_say(request, "   Note: %s.", note);
    if (mount->flags & MOUNT_OVERLAY && mount->root != drive->volume.root)
        request_say(request, "   It has the changes that %s has made; /RO shows the original.",
                    mount->pc);
    TRY(overlay_find_older(store_db(), &drive->volume, mount->pc, older));
    if (*older)
        request_say(request, "   Its file has changed. Earlier changes are in %s@%s.", older,
                    mount->pc);
    return OK;
}

/* Before version 7.10 CHKDSK works out a cluster's size in 16 bits. It then finds the size of every
 * file wrong, on a local disk too. */
static void say_if_chkdsk_would_harm(struct request *request, struct drive drive)
{
    const struct session *session = request->session;
    struct fat_bpb bpb;

    if (session->dos_major * 100 + session->dos_minor < 710 &&
        drive.volume.facts.kind == VOLUME_FAT && sectors_layout(&drive, &bpb) == OK &&
        bpb.cluster_size > UINT16_MAX)
        request_say(request, "   It has 64 KB clusters, which CHKDSK /F of MS-DOS would damage.");
}

enum error report_drive(struct request *request, const struct drive *drive)
{
    char spec[VOLUME_SPEC_SIZE], size[SIZE_TEXT];
    struct swap_set set;
    char label[16] = {drive->mount.letter, ':'};

    if (drive->mount.letter == '?') /* the host has put the disk in */
        snprintf(label, sizeof label, "Drive %d", drive->mount.unit % DISK_UNITS_MAX + 1);
    request_say(request, "%s is %s (%s, %s)", label, drive_name(drive, spec),
                size_format(drive->volume.facts.size, size), mode_of(drive, request->session));
    say_if_chkdsk_would_harm(request, *drive);
    TRY(load_set(&drive->mount, &set));
    if (set.count > 1 && set.inserted != SWAP_NO_DISK)
        request_say(request, "   Disk %d of %d in %s", set.inserted + 1, set.count, set.names);
    if (set.wanted != set.inserted)
        request_say(request, "   Disk %d goes in when DOS next looks.", set.wanted + 1);
    if (volume_is_in_library(drive->volume.name))
        return say_origin(request, drive);
    if (!drive->mount.follows || drive_access(drive, request->session) == ACCESS_NONE)
        return OK;
    return say_sharing(request, drive);
}

enum error report_drives(struct request *request)
{
    struct drive drive;

    for (int unit = 0; unit < DISK_UNITS_MAX; unit++) {
        enum error error = drive_load(request->session->id, unit, &drive);

        if (error != ERROR_NOT_FOUND)
            TRY(error == OK ? report_drive(request, &drive) : error);
    }
    return OK;
}

static enum error add_lease(const struct volume *volume, void *leases)
{
    char writer[VOLUME_WRITER_SIZE];
    struct mount mount;

    TRY(view_writer(store_db(), volume->id, writer));
    TRY(mount_of_writer(store_db(), volume->id, &mount));
    if (*writer)
        json_array_append_new(leases,
                              json_pack("{ss ss ss?}", "volume", volume->name, "writer", writer,
                                        "problem", *mount.problem ? mount.problem : NULL));
    return OK;
}

enum error report_status(json_t *status)
{
    json_t *leases = json_array();

    json_object_set_new(status, "scratch_bytes", json_integer((json_int_t)scratch_total_bytes()));
    if (json_object_set_new(status, "leases", leases) != 0)
        return fail(ERROR_FULL, "the server is out of memory");
    return volume_each(store_db(), add_lease, leases);
}

static enum error add_mount(const struct session *session, const struct drive *drive,
                            json_t *mounts)
{
    const char letter[] = {drive->mount.letter, ':', '\0'};
    char spec[VOLUME_SPEC_SIZE];
    struct swap_set set;
    json_t *disks = json_array();
    enum error error = load_set(&drive->mount, &set);

    for (int i = 0; i < set.count; i++) {
        swap_name(&set, i, spec);
        json_array_append_new(disks, json_string(spec));
    }
    json_array_append_new(mounts, json_pack("{ss ss ss sb so si}", "drive", letter, "volume",
                                            drive_name(drive, spec), "mode",
                                            mode_of(drive, session), "lease", drive->mount.leased,
                                            "disks", disks, "wanted", set.wanted));
    return error;
}

enum error report_client(const struct session *session, json_t *client)
{
    json_t *mounts = json_array();
    struct drive drive;

    if (json_object_set_new(client, "mounts", mounts) != 0)
        return fail(ERROR_FULL, "the server is out of memory");
    for (int unit = 0; unit < DISK_UNITS_MAX; unit++) {
        enum error error = drive_load(session->id, unit, &drive);

        if (error != ERROR_NOT_FOUND)
            TRY(error == OK ? add_mount(session, &drive, mounts) : error);
    }
    return OK;
}
