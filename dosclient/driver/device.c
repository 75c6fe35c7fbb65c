/* Forwarding of DOS request headers, and the device through which programs find the driver. */
#include "dosclient/driver/core.h"

struct driver driver;
u8 header[DEVICE_HEADER_SIZE];
u16 device_unit, moved;

void forward_begin(u16 service)
{
    request_begin(service, header[HEADER_COMMAND_AT]);
    REQUEST_HEAD[REQUEST_UNIT_AT] = header[HEADER_UNIT_AT];
    REQUEST_HEAD[FORWARD_LENGTH_AT] = header[HEADER_LENGTH_AT];
    copy(REQUEST_HEAD + FORWARDED(HEADER_MEDIA_AT), header + HEADER_MEDIA_AT, FORWARD_BYTES);
    message.receive.offset = message.send.offset = WORD(header, HEADER_BUFFER_AT);
    message.receive.segment = message.send.segment = WORD(header, HEADER_BUFFER_AT + 2);
}

u16 forward_transfer(u16 count, u16 size, int writing)
{
    struct far buffer;
    u16 piece, bytes;

    buffer.segment = message.receive.segment;
    buffer.offset = message.receive.offset;
    moved = 0;
    do {
        piece = (writing ? driver.send_max : MESSAGE_MAX) / size;
        if (piece > count - moved)
            piece = count - moved;
        bytes = piece * size;
        if (writing)
            message.send_size = bytes;
        else
            WORD(REQUEST_HEAD, REQUEST_ROOM_AT) = bytes;
        message.receive.offset = message.send.offset = buffer.offset;
        message.receive.segment = message.send.segment = buffer.segment;
        WORD(REQUEST_HEAD, FORWARD_DONE_AT) = moved;
        request();
        moved += WORD(message.reply, MOVED_AT);
        buffer.segment += bytes >> 4;
    } while (WORD(message.reply, REPLY_STATUS_AT) == STATUS_DONE && moved < count &&
             WORD(message.reply, MOVED_AT) == piece);
    return WORD(message.reply, REPLY_STATUS_AT);
}

u16 control_serve(void)
{
    if (header[HEADER_COMMAND_AT] != DOS_IOCTL_READ || WORD(header, HEADER_COUNT_AT) != 4)
        return UNKNOWN_COMMAND;
    poke(WORD(header, HEADER_BUFFER_AT + 2), WORD(header, HEADER_BUFFER_AT), OFFSET(&driver));
    poke(WORD(header, HEADER_BUFFER_AT + 2), WORD(header, HEADER_BUFFER_AT) + 2, own_segment());
    return STATUS_DONE;
}
