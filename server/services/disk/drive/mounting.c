#include "server/services/disk/drive/mounting.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/log.h"
#include "base/size.h"
#include "protocol/disk.h"
#include "server/core/store.h"
#include "server/services/disk/drive/floppy.h"
#include "server/services/disk/drive/lease.h"
#include "server/services/disk/drive/sectors.h"
#include "server/services/library/opening.h"
#include "storage/fat/format.h"
#include "storage/library/copy.h"
#include "storage/volume/snapshot.h"
#include "storage/volume/swap.h"

enum error mounting_find(const struct session *session, const char *spec, struct volume *volume,
                         struct snapshot *snapshot)
{
    char name[VOLUME_SPEC_SIZE];

    snprintf(name, sizeof name, "%.*s", (int)strcspn(spec, "@"), spec);
    if (session_spec_access(session, spec) == ACCESS_NONE)
        return error_not_ok(volume_missing(name));
    return snapshot_resolve(store_db(), spec, volume, snapshot);
}

static enum error check_usable(const struct session *session, struct drive *drive)
{
    const struct volume *volume = &drive->volume;
    int flags = drive->mount.flags;
    struct fat_bpb bpb;

    if (volume->facts.kind == VOLUME_ISO)
        return fail(ERROR_UNSUPPORTED, "%s is a CD-ROM; use DOCK MOUNT %s /CD", volume->name,
                    volume->name);
    if (flags & MOUNT_FLOPPY)
        TRY(floppy_measure(drive));
    /* A disk that is booted brings its own system. */
    if (flags & MOUNT_BOOTED || (flags & MOUNT_FLOPPY && volume->facts.kind == VOLUME_RAW))
        return OK;
    if (volume->facts.kind == VOLUME_RAW)
        return fail(ERROR_UNSUPPORTED,
                    "%s holds no FAT, so DOS cannot read it; use DOCK MOUNT %s A: or DOCK BOOT %s",
                    volume->name, volume->name, volume->name);
    TRY(sectors_layout(drive, &bpb));
    return sectors_check_reach(session, volume->name, &bpb);
}

static enum error find_twin(const struct mount *other, void *context)
{
    const struct mount *mount = context;
    bool same_drive = other->session == mount->session && other->unit == mount->unit;

    return other->flags & MOUNT_OVERLAY && other->volume == mount->volume && !same_drive &&
                   strcasecmp(other->pc, mount->pc) == 0
               ? ERROR_EXISTS
               : OK;
}

/* Two drives on one overlay would each save it over the other's changes, so the second only reads.
 */
static enum error choose_overlay(const struct session *session, struct drive *drive)
{
    struct mount *mount = &drive->mount;

    mount->follows = false;
    session_overlay_tag(session, mount->pc);
    if (*mount->tag || mount->flags & (MOUNT_PRIVATE | MOUNT_READ_ONLY))
        return OK;
    if (session_access(session, RESOURCE_VOLUME, drive->volume.name) == ACCESS_WRITE &&
        mount_each(store_db(), find_twin, mount) == OK) {
        mount->flags |= MOUNT_OVERLAY;
        return overlay_root(store_db(), &drive->volume, mount->pc, &mount->root);
    }
    mount->flags |= MOUNT_ORIGINAL;
    return OK;
}

/* Point a drive at a volume, or say why this PC cannot use it there. The drive's session, unit and
 * flags are set already. Nothing is saved. */
static enum error choose(const struct session *session, const char *spec, struct drive *drive)
{
    struct mount *mount = &drive->mount;
    struct snapshot snapshot;

    TRY(mounting_find(session, spec, &drive->volume, &snapshot));
    mount->volume = drive->volume.id;
    snprintf(mount->pc, sizeof mount->pc, "%s", session->name);
    memcpy(mount->tag, snapshot.tag, sizeof mount->tag);
    mount->follows = !*mount->tag && !(mount->flags & MOUNT_PRIVATE);
    mount->generation = snapshot.generation;
    mount->root = snapshot.root;
    mount->phase = PHASE_UNTOLD;
    mount->change_line = true;
    mount->flags &= ~(MOUNT_OVERLAY | MOUNT_ORIGINAL | MOUNT_CUT_OFF);
    if (volume_is_in_library(drive->volume.name))
        TRY(choose_overlay(session, drive));
    return check_usable(session, drive);
}

enum error mounting_check(const struct session *session, int unit, const char *spec)
{
    struct drive trial = drive_empty(session, unit, '?', 0);

    return choose(session, spec, &trial);
}

enum error mounting_eject(struct drive *drive, struct request *request)
{
    char rescued[VOLUME_NAME_SIZE];

    TRY(lease_release(drive, rescued));
    if (*rescued && request)
        request_say(request, "The last changes to %s were unfinished. They are kept as %s@%s.",
                    drive->volume.name, drive->volume.name, rescued);
    if (!drive->scratch)
        TRY(swap_remove(store_db(), mount_swap_drive(&drive->mount)));
    return drive_remove(drive);
}

/* Take out what the drive holds, unless that would throw data away. */
static enum error make_room(struct request *request, struct mount *mount)
{
    struct drive old;
    enum error error = drive_load(mount->session, mount->unit, &old);

    /* A volume that is deleted takes its mounts along, and leaves their sets. */
    if (error == ERROR_NOT_FOUND)
        return swap_remove(store_db(), mount_swap_drive(mount));
    TRY(error);
    if (old.mount.flags & MOUNT_PRIVATE)
        return fail(ERROR_BUSY, "%c: holds a private disk; give it up with DOCK UNMOUNT %c: first",
                    mount->letter, mount->letter);
    lease_remember_label(&old);
    memcpy(mount->label, old.mount.label, sizeof mount->label);
    return mounting_eject(&old, request);
}

enum error mounting_insert(struct request *request, const char *names, struct drive *drive)
{
    struct opening opening;

    TRY(opening_for_pc(request, names,
                       drive->mount.flags & MOUNT_PRIVATE ? OPENING_AS_NAMED : OPENING_WHOLE_SET,
                       &opening));
    return mounting_insert_opened(request, request->session, &opening, drive);
}

enum error mounting_insert_opened(struct request *request, const struct session *session,
                                  const struct opening *opening, struct drive *drive)
{
    char spec[VOLUME_SPEC_SIZE];
    struct swap_set set;
    bool private = drive->mount.flags & MOUNT_PRIVATE;

    TRY(swap_parse(mount_swap_drive(&drive->mount), drive->mount.letter, opening->names, &set));
    set.wanted = set.inserted = opening->chosen;
    if (set.count > 1 && private)
        return fail(ERROR_INVALID, "/PRIVATE takes one volume; use /RO to protect a set");
    for (int i = 0; i < set.count; i++) {
        swap_name(&set, i, spec);
        TRY(mounting_check(session, drive->mount.unit, spec));
    }
    /* Taking the old disk out may publish a generation of this very volume, so it comes first. */
    TRY(make_room(request, &drive->mount));
    swap_name(&set, set.inserted, spec);
    TRY(choose(session, spec, drive));
    if (set.count > 1 && !(drive->mount.flags & MOUNT_FIXED))
        drive->mount.flags |= MOUNT_REMOVABLE;
    TRY(drive_save(drive));
    return private ? OK : swap_save(store_db(), &set);
}

static enum error stop_at_visible(const struct volume *volume, void *session)
{
    return session_access(session, RESOURCE_VOLUME, volume->name) == ACCESS_NONE ? OK
                                                                                 : ERROR_EXISTS;
}

/* A scratch disk takes the server's memory, so a PC must be allowed some volume to get one. A
 * trusted PC is allowed every name, even when there are no volumes, which the first test finds. */
static enum error check_scratch_allowed(const struct session *session)
{
    if (session_access(session, RESOURCE_VOLUME, "TEMP") != ACCESS_NONE ||
        volume_each(store_db(), stop_at_visible, (void *)session) == ERROR_EXISTS)
        return OK;
    return fail(ERROR_DENIED, "a scratch disk needs a grant on some volume; see dosdock grant");
}

enum error mounting_insert_scratch(struct request *request, const char *size_text,
                                   struct drive *drive)
{
    const struct session *session = request->session;
    struct mount *mount = &drive->mount;
    struct fat_bpb bpb;
    uint64_t size;

    TRY(check_scratch_allowed(session));
    TRY(size_parse(size_text, &size));
    if (size > (uint64_t)SCRATCH_PC_MEGABYTES << 20)
        return fail(ERROR_FULL, "a scratch disk has at most %dM; ask for less",
                    SCRATCH_PC_MEGABYTES);
    TRY(fat_plan(size, session->dos_major < 3 ? FAT_STYLE_FAT12 : FAT_STYLE_ANY, &bpb));
    TRY(sectors_check_reach(session, "that scratch disk", &bpb));
    if (mount->flags & MOUNT_FLOPPY && !fat_bpb_floppy(size, &bpb))
        return fail(ERROR_INVALID, "no floppy has that size; choose one such as 360K or 1440K");
    TRY(scratch_check_caps(session->id, fat_bpb_bytes(&bpb)));
    TRY(make_room(request, mount));
    mount->flags = (mount->flags | MOUNT_PRIVATE) & ~MOUNT_READ_ONLY;
    mount->phase = PHASE_UNTOLD;
    TRY(scratch_make(mount, &bpb));
    TRY(drive_load(mount->session, mount->unit, drive));
    if (mount->flags & MOUNT_FLOPPY)
        TRY(floppy_measure(drive));
    return drive_save(drive);
}

enum error mounting_end_session(uint32_t session)
{
    struct drive drive;

    for (int unit = 0; unit < DISK_UNITS_MAX; unit++) {
        enum error error = drive_load(session, unit, &drive);

        if (error != ERROR_NOT_FOUND)
            TRY(error == OK ? mounting_eject(&drive, NULL) : error);
    }
    return swap_forget_session(store_db(), session);
}

bool mounting_swap_is_due(const struct drive *drive)
{
    struct swap_set set;

    return swap_load(store_db(), mount_swap_drive(&drive->mount), &set) == OK &&
           set.wanted != set.inserted;
}

/* Like a real floppy, a disk comes out although files are open: an installer runs from the first
 * disk while it asks for the second. Only unfinished writing holds it back. */
enum error mounting_swap(const struct session *session, struct drive *drive, bool files_open)
{
    char spec[VOLUME_SPEC_SIZE], rescued[VOLUME_NAME_SIZE];
    struct swap_set set;

    TRY(swap_load(store_db(), mount_swap_drive(&drive->mount), &set));
    if (set.wanted == set.inserted)
        return OK;
    if (drive->mount.flags & MOUNT_BOOTED)
        TRY(lease_settle(drive));
    if (files_open && lease_is_unfinished(drive))
        return OK;
    TRY(lease_release(drive, rescued));
    lease_remember_label(drive);

    struct drive next = *drive;
    swap_name(&set, set.wanted, spec);
    if (choose(session, spec, &next) == OK)
        *drive = next;
    else
        log_error("%s cannot swap to %s: %s", session->name, spec, error_text());
    TRY(drive_save(drive));
    return swap_inserted(store_db(), &set);
}
