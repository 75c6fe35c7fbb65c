/* The block device. The server is the device model; this only says where each command's data is. */
#include "dosclient/driver/core.h"

#define SECTOR_SIZE 512

#define MEDIA_LABEL_AT    15 /* MEDIA CHECK's header */
#define BPB_POINTER_AT    18 /* BUILD BPB's header */
#define LOGICAL_DRIVE_AT  1  /* the header of GET and SET LOGICAL DEVICE */
#define BLOCK_TRACK_AT    1  /* a track function's parameter block: four words, then the buffer */
#define BLOCK_BUFFER_AT   9
#define TRACK_WORDS_BYTES 8

struct device disk_device;
struct gate disk_gate;
u8 disk_bpb[DISK_BPB_SIZE];

static u8 label[DISK_LABEL_SIZE];
static u8 unit_bit;

static void answer_pointer(u16 at, const void *data)
{
    answer(at, OFFSET(data));
    answer(at + 2, own_segment());
}

/* DOS asks before nearly every call, so an answer serves for the rest of its tick. */
static u16 media_check(void)
{
    answer_byte(HEADER_BUFFER_AT, MEDIA_NOT_CHANGED);
    if (now() == unchanged_at)
        return STATUS_DONE;
    if (open_files() & unit_bit)
        REQUEST_HEAD[REQUEST_FLAGS_AT] = DISK_FILES_OPEN;
    request_receive(label, sizeof label);
    if (request() == STATUS_DONE && message.reply[MEDIA_ANSWER_AT] == MEDIA_CHANGED) {
        answer_byte(HEADER_BUFFER_AT, MEDIA_CHANGED);
        if (driver.dos_major >= 3)
            answer_pointer(MEDIA_LABEL_AT, label);
    }
    return WORD(message.reply, REPLY_STATUS_AT);
}

static u16 transfer(u16 count, int writing)
{
    if (writing)
        driver.tally.unsettled |= unit_bit;
    return forward_transfer(count, SECTOR_SIZE, writing);
}

static u16 generic_ioctl(void)
{
    u16 block = WORD(header, HEADER_PARAMETERS_AT);
    u16 segment = WORD(header, HEADER_PARAMETERS_AT + 2);
    int writing = header[HEADER_FUNCTION_AT] == IOCTL_WRITE_TRACK;

    if (writing || header[HEADER_FUNCTION_AT] == IOCTL_READ_TRACK) {
        far_copy(own_segment(), OFFSET(REQUEST_HEAD + TRACK_HEAD_AT), segment,
                 block + BLOCK_TRACK_AT, TRACK_WORDS_BYTES);
        message.receive.offset = peek(segment, block + BLOCK_BUFFER_AT);
        message.receive.segment = peek(segment, block + BLOCK_BUFFER_AT + 2);
        return transfer(WORD(REQUEST_HEAD, TRACK_COUNT_AT), writing);
    }
    driver.tally.unsettled |= unit_bit;
    message.receive.offset = message.send.offset = block;
    message.receive.segment = message.send.segment = segment;
    WORD(REQUEST_HEAD, REQUEST_ROOM_AT) = message.send_size = IOCTL_BLOCK_SIZE;
    return request();
}

static u16 serve(void)
{
    forward_begin(SERVICE_DISK);
    switch (header[HEADER_COMMAND_AT]) {
    case DOS_MEDIA_CHECK:
        if (!(driver.mounted & unit_bit))
            return NOT_READY;
        return media_check();
    case DOS_BUILD_BPB:
        answer_pointer(BPB_POINTER_AT, disk_bpb);
        request_receive(disk_bpb, sizeof disk_bpb);
        break;
    case DOS_READ:
    case DOS_WRITE:
    case DOS_WRITE_VERIFY:
        moved = 0;
        WORD(message.reply, REPLY_STATUS_AT) = NOT_READY;
        if (driver.mounted & unit_bit)
            transfer(WORD(header, HEADER_COUNT_AT), header[HEADER_COMMAND_AT] & DOS_WRITE);
        answer(HEADER_COUNT_AT, moved);
        return WORD(message.reply, REPLY_STATUS_AT);
    case DOS_GENERIC_IOCTL:
        if (driver.mounted & unit_bit)
            return generic_ioctl();
        break;
    case DOS_GET_LOGICAL:
    case DOS_SET_LOGICAL:
        answer_byte(LOGICAL_DRIVE_AT, 0); /* a drive has one letter */
        return STATUS_DONE;
    }
    if (header[HEADER_COMMAND_AT] > DOS_IOCTL_QUERY)
        return UNKNOWN_COMMAND;
    if (!(driver.mounted & unit_bit))
        return NOT_READY;
    return request();
}

u16 disk_serve(void)
{
    u16 status;

    if (header[HEADER_UNIT_AT] >= driver.drives)
        return STATUS_FAILED | FAULT_UNKNOWN_UNIT;
    unit_bit = 1 << header[HEADER_UNIT_AT];
    status = serve();
    disk_used_at = now();
    return status;
}
