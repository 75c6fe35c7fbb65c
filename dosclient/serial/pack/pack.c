/* A greedy LZ4 encoder. A fragment that would not shrink is sent as it is. */
#include "dosclient/serial/pack/pack.h"
#include "dosclient/serial/serial.h"

/* The format wants a block to end in literals, and no match to start near the end. */
#define LAST_LITERALS 5
#define LAST_START    12
#define SHORT_LENGTH  15
#define SEQUENCE_MAX  22 /* bytes of a sequence besides its literals, in a fragment of any size */

#define LENGTH WORD(driver.packet, PACKET_LENGTH_AT)

u8 *pack_block;

static u8 *out;
static u16 anchor; /* where the literals start that have not been put out */

static u16 nibble(u16 length)
{
    return length < SHORT_LENGTH ? length : SHORT_LENGTH;
}

static void put_long_length(u16 length)
{
    if (length < SHORT_LENGTH)
        return;
    for (length -= SHORT_LENGTH; length >= 255; length -= 255)
        *out++ = 255;
    *out++ = length;
}

/* The literals up to `pack_at`, and the start of a match. False if nothing can be gained. */
static int put_literals(u16 match_beyond_min)
{
    u16 count = pack_at - anchor;

    if ((u16)(out - pack_block) + count + SEQUENCE_MAX >= LENGTH)
        return 0;
    *out++ = nibble(count) << 4 | nibble(match_beyond_min);
    put_long_length(count);
    far_copy(own_segment(), OFFSET(out), outgoing.segment, anchor, count);
    out += count;
    return 1;
}

static int encode(void)
{
    u16 end = outgoing.offset + LENGTH, length;

    out = pack_block;
    anchor = pack_at = outgoing.offset;
    while ((length = pack_match(end - LAST_START, end - LAST_LITERALS)) != 0) {
        if (!put_literals(length - MATCH_MIN))
            return 0;
        WORD(out, 0) = pack_at - pack_from;
        out += 2;
        put_long_length(length - MATCH_MIN);
        anchor = pack_at += length;
    }
    pack_at = end;
    return put_literals(0);
}

void pack_send(void)
{
    static struct far block;

    if (LENGTH <= 2 * SEQUENCE_MAX || !encode()) {
        serial_send();
        return;
    }
    driver.packet[PACKET_KIND_AT] |= PACKET_PACKED;
    LENGTH = out - pack_block;
    serial_send_header();
    block.segment = own_segment();
    block.offset = OFFSET(pack_block);
    uart_send(&block, LENGTH);
}
