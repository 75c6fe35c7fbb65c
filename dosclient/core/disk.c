#include "dosclient/core/disk.h"
#include "dosclient/core/background.h"
#include "dosclient/core/files.h"

#define FUNCTION (header.fields.ioctl.function)

struct device disk_device;
struct gate disk_gate;
u8 disk_bpb[DISK_BPB_SIZE];
u16 label_field;

static u8 unit_bit; /* of the request, in the masks that have a bit a drive */

/* The reply's data stays in `disk_bpb`, and DOS is given its address in `field`. */
static void request_for(u16 field)
{
    answer_address(field, disk_bpb);
    request_receive(disk_bpb, sizeof disk_bpb);
    request();
}

/* DOS asks before nearly every call. The round trip is skipped if the server's last reply reported
 * no change, and either came during this timer tick, or this PC is the drive's writer. */
static void media_check(void)
{
    if ((last_now == request_ended_at || unit_bit & driver.tally.unsettled) &&
        message.reply.status == STATUS_DONE && !(message.reply.notices & NOTICE_MEDIA) &&
        unit_bit & driver.mounted) {
        message.reply.results.media_answer = MEDIA_NOT_CHANGED;
    } else {
        if (DRIVES_OPEN(open_files()) & unit_bit)
            REQUEST_HEAD.flags = DISK_FILES_OPEN;
        request_for(label_field);
    }
    answer_byte(FIELD(fields.media_check.answer), message.reply.results.media_answer);
}

static void generic_ioctl(void)
{
    if (!(FUNCTION & IOCTL_QUERIES))
        driver.tally.unsettled |= unit_bit;
    if ((u8)(FUNCTION | IOCTL_QUERIES) == IOCTL_READ_TRACK) {
        forward_track();
        request_transfer(REQUEST_HEAD.args.forwarded.fields.forwarded_track.track.count,
                         SECTOR_SIZE, ~FUNCTION & IOCTL_QUERIES);
        return;
    }
    request_buffer((struct far *)header.fields.ioctl.parameters);
    REQUEST_HEAD.room = message.data.send_size = IOCTL_BLOCK_SIZE;
    request();
}

u16 disk_serve(void)
{
    forward_begin(SERVICE_DISK);
    unit_bit = 1 << header.unit;
    switch (header.command) {
    case DOS_MEDIA_CHECK:
        media_check();
        break;
    case DOS_BUILD_BPB:
        request_for(FIELD(fields.build_bpb.bpb));
        break;
    case DOS_WRITE:
    case DOS_WRITE_VERIFY:
        driver.tally.unsettled |= unit_bit;
        /* fall through */
    case DOS_READ:
        request_transfer(TRANSFER.count, SECTOR_SIZE, header.command & DOS_WRITE);
        answer_count(SECTORS_MOVED);
        note_disk_use();
        break;
    case DOS_GENERIC_IOCTL:
        generic_ioctl();
        note_disk_use();
        break;
    case DOS_GET_LOGICAL:
    case DOS_SET_LOGICAL:
        answer_byte(FIELD(unit), 0); /* a drive has one letter */
        return STATUS_DONE;
    default:
        request();
    }
    return message.reply.status;
}
