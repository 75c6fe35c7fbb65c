#include "server/services/disk/block/block.h"

#include <stdio.h>

#include "protocol/device.h"
#include "protocol/disk.h"
#include "server/services/disk/block/ioctl.h"
#include "server/services/disk/block/trailer.h"
#include "server/services/disk/block/transfer.h"
#include "server/services/disk/drive/mounting.h"
#include "server/services/disk/drive/sectors.h"

/* In drive A: or B:, the swap key is like pulling the floppy out. If DOS has not finished with it,
 * the user is told so, and can step back to that disk and answer Retry. DOS 2 has no such error. */
static bool changed_too_soon(struct request *request, const struct drive *drive, bool writing)
{
    bool stranded = writing && drive->mount.phase & PHASE_STRANDED;

    if (!(drive->mount.flags & MOUNT_FLOPPY) || request->session->dos_major < 3)
        return false;
    if (!stranded && !(lease_is_unfinished(drive) && mounting_swap_is_due(drive)))
        return false;
    request_fault(request, FAULT_DISK_CHANGE);
    return true;
}

static void media_check(struct request *request, struct drive *drive)
{
    bool files_open = request->flags & DISK_FILES_OPEN, changed;
    char label[DISK_LABEL_SIZE] = {0};

    if (files_open && changed_too_soon(request, drive, false))
        return;
    if (transfer_failed(request, mounting_swap(request->session, drive, files_open),
                        FAULT_GENERAL) ||
        transfer_failed(request, lease_media_check(drive, files_open, &changed), FAULT_GENERAL))
        return;
    write_u8(writer_seek(&request->results, MEDIA_ANSWER_AT),
             changed ? MEDIA_CHANGED : MEDIA_NOT_CHANGED);
    if (changed && writer_left(&request->reply) >= sizeof label) {
        snprintf(label, sizeof label, "%s", *drive->mount.label ? drive->mount.label : "NO NAME");
        write_bytes(&request->reply, label, sizeof label);
    }
}

/* Before 3.2, DOS ignores a new BPB unless its media byte differs from that of the last. */
static void vary_media(struct request *request, struct fat_bpb *bpb)
{
    const struct session *session = request->session;
    unsigned last = read_u8(reader_seek(&request->head, FORWARDED(HEADER_MEDIA_AT)));

    if (session->dos_major * 100 + session->dos_minor < 320 && bpb->media == last)
        bpb->media = last == 0xF8 ? 0xF9 : 0xF8;
}

static void build_bpb(struct request *request, struct drive *drive)
{
    struct fat_bpb bpb;

    if (transfer_failed(request, lease_confirm(drive), FAULT_GENERAL))
        return;
    enum error error = sectors_layout(drive, &bpb);
    if (error != OK && ioctl_parameters(drive, &bpb))
        error = OK;
    if (error == OK)
        error = sectors_check_reach(request->session, drive->volume.name, &bpb);
    if (transfer_failed(request, error, FAULT_UNKNOWN_MEDIA))
        return;
    vary_media(request, &bpb);
    fat_bpb_encode(&bpb, &request->reply);
}

/* DOS versions keep the first sector in different places, which the header's length tells apart. */
static struct sectors_asked sectors_asked(struct request *request)
{
    struct reader *head = &request->head;
    unsigned length = read_u8(reader_seek(head, FORWARD_LENGTH_AT));
    bool is_big = length >= HEADER_LENGTH_DOS4 &&
                  read_u16(reader_seek(head, FORWARDED(HEADER_START_AT))) == UINT16_MAX;
    struct sectors_asked asked = {
        .count = read_u16(reader_seek(head, FORWARDED(HEADER_COUNT_AT))),
        .start_at = is_big ? HEADER_BIG_START_AT : HEADER_START_AT,
        .is_long = is_big || length == HEADER_LENGTH_COMPAQ,
    };

    reader_seek(head, FORWARDED(asked.start_at));
    asked.first = asked.is_long ? read_u32(head) : read_u16(head);
    return asked;
}

static void read_sectors(struct request *request, struct drive *drive)
{
    struct sectors_asked asked = sectors_asked(request);

    transfer_read(request, drive, asked.first, asked.count);
    trailer_offer(request, drive, &asked);
}

/* Every write is checksummed and committed before it is answered, so there is nothing to verify. */
static void write_sectors(struct request *request, struct drive *drive)
{
    struct sectors_asked asked = sectors_asked(request);

    if (!changed_too_soon(request, drive, true))
        transfer_write(request, drive, asked.first, asked.count, WRITE_THROUGH_DOS);
}

/* DOS reads the busy bit of this command's status as "not removable". */
static void removable(struct request *request, struct drive *drive)
{
    if (drive_is_fixed(drive))
        request->status |= STATUS_BUSY;
}

/* DOS sends OPEN and CLOSE only if SHARE is loaded, so they cannot tell which files are open; the
 * driver reads DOS's file table for that. The two logical device commands ask whether the drive has
 * several letters, and a result of zero says that it has one. */
static void accept_as_is(struct request *request, struct drive *drive)
{
    (void)request;
    (void)drive;
}

static void (*const commands[])(struct request *request, struct drive *drive) = {
    [DOS_MEDIA_CHECK] = media_check,    [DOS_BUILD_BPB] = build_bpb,
    [DOS_READ] = read_sectors,          [DOS_WRITE] = write_sectors,
    [DOS_WRITE_VERIFY] = write_sectors, [DOS_OPEN] = accept_as_is,
    [DOS_CLOSE] = accept_as_is,         [DOS_REMOVABLE] = removable,
    [DOS_GENERIC_IOCTL] = ioctl_serve,  [DOS_GET_LOGICAL] = accept_as_is,
    [DOS_SET_LOGICAL] = accept_as_is,   [DOS_IOCTL_QUERY] = ioctl_query,
};

void block_serve(struct request *request)
{
    struct drive drive;

    if (request->op >= sizeof commands / sizeof *commands || !commands[request->op]) {
        request_fault(request, FAULT_UNKNOWN_COMMAND);
        return;
    }
    if (!drive_exists(request->session, request->unit)) {
        request_fault(request, FAULT_UNKNOWN_UNIT);
        return;
    }
    enum error error = drive_load(request->session->id, request->unit, &drive);
    if (error == ERROR_NOT_FOUND ||
        (error == OK && drive_access(&drive, request->session) == ACCESS_NONE))
        request_fault(request, FAULT_NOT_READY);
    else if (!transfer_failed(request, error, FAULT_GENERAL))
        commands[request->op](request, &drive);
}
