/* Reads and writes. A large one goes straight between the link and the program's memory. A small
 * read goes through the buffer, which the host may fill with the bytes that follow. */
#include "dosclient/redirector/resident.h"

#define POSITION_LOW  WORD(entry, ENTRY_POSITION_AT)
#define POSITION_HIGH WORD(entry, ENTRY_POSITION_AT + 2)
#define HIGH_MEMORY   0xF000 /* from here up, a larger segment could wrap */
#define PLACE_WORDS   4      /* a position and a handle */

u8 *kept;
static u16 kept_size, kept_place[PLACE_WORDS];
static struct far data;
static u16 left;

void keep(u8 *bytes, u16 size)
{
    kept = bytes;
    kept_size = size;
    fetch(kept_place, self, OFFSET(entry + ENTRY_POSITION_AT), sizeof kept_place);
}

/* The offset stays small, so that a whole message fits before the end of the segment. */
static void advance(u16 count)
{
    left -= count;
    if ((POSITION_LOW += count) < count)
        POSITION_HIGH++;
    data.offset += count;
    if (data.segment < HIGH_MEMORY) {
        data.segment += data.offset >> 4;
        data.offset &= 15;
    }
}

/* True if that has completed the read. */
static int take_kept(void)
{
    register u16 count = left;

    if (!kept || differ(kept_place, entry + ENTRY_POSITION_AT, PLACE_WORDS))
        return 0;
    if (count > kept_size)
        count = kept_size;
    store(kept, data.segment, data.offset, count);
    advance(count);
    keep(kept + count, kept_size - count);
    return !left || !differ(entry + ENTRY_SIZE_AT, entry + ENTRY_POSITION_AT, 2);
}

/* Returns the DOS error. */
static u16 move_all(void)
{
    register u16 count;

    do {
        count = OP == FILES_READ ? MESSAGE_MAX : dos.send_max;
        if (count > left)
            count = left;
        WORD(call.head, FILES_ARGUMENT_AT) = count;
        fetch(call.head + FILES_POSITION_AT, self, OFFSET(entry + ENTRY_POSITION_AT), 4);
        if (OP == FILES_WRITE) {
            entry[ENTRY_FLAGS_AT] &= ~ENTRY_CLEAN;
            fetch(&call.send, self, OFFSET(&data), sizeof data);
            call.send_size = count;
        } else if (caller.cx > BUFFER_SIZE / 2) {
            fetch(&call.receive, self, OFFSET(&data), sizeof data);
            WORD(call.head, REQUEST_ROOM_AT) = count;
        }
        if (send())
            return call.reply[FILES_ERROR_AT];
        fetch(entry + ENTRY_SIZE_AT, self, OFFSET(call.reply + FILES_SIZE_AT), 4);
        if (OP == FILES_READ && caller.cx <= BUFFER_SIZE / 2) {
            keep(buffer, COUNT);
            take_kept();
            if (!(HINTS & HINT_KEEP))
                kept = 0;
            break;
        }
        advance(COUNT);
    } while (left && COUNT == count);
    return DOS_OK;
}

/* The entry changes only after success, so Retry starts from the same place. */
u16 transfer(void)
{
    fetch(&data, dos.segment, dos.data + DATA_TRANSFER_AT, sizeof data);
    left = caller.cx;
    advance(0);
    if ((OP == FILES_WRITE || !take_kept()) && move_all())
        return call.reply[FILES_ERROR_AT];
    caller.cx -= left;
    call.received = 0;
    store(entry, caller.es, caller.di, ENTRY_HANDLE_AT);
    return DOS_OK;
}
