#include "dosclient/driver/burst.h"
#include "dosclient/driver/core.h"

#define HIGH_SEGMENTS 0xF000 /* an address here may lie above 1 MB, and would wrap if tidied */
#define JUST_FAILED   3      /* ticks */

struct message message;
u16 outcome;
void (*carry)(void) = burst_carry;
u16 unchanged_at;

static u16 failed_at;

void request_begin(u16 service, u16 op)
{
    clear(REQUEST_HEAD, REQUEST_HEAD_SIZE);
    REQUEST_HEAD[REQUEST_SERVICE_AT] = service;
    REQUEST_HEAD[REQUEST_OP_AT] = op;
    message.send_size = 0;
}

void request_send(const void *data, u16 size)
{
    message.send.segment = own_segment();
    message.send.offset = OFFSET(data);
    message.send_size = size;
}

void request_receive(void *data, u16 room)
{
    message.receive.segment = own_segment();
    message.receive.offset = OFFSET(data);
    WORD(REQUEST_HEAD, REQUEST_ROOM_AT) = room;
}

/* With a small offset, no message passes the end of its segment. */
static void tidy(register struct far *address)
{
    if (address->segment < HIGH_SEGMENTS) {
        address->segment += address->offset >> 4;
        address->offset &= 15;
    }
}

static void attempt(void)
{
    u16 usual = patience;

    if (!++WORD(driver.packet, PACKET_NUMBER_AT))
        ++WORD(driver.packet, PACKET_NUMBER_AT + 2);
    tidy(&message.send);
    tidy(&message.receive);
    /* DOS tries the second FAT before it tells the user, who should not wait twice. */
    if (now() - failed_at < JUST_FAILED)
        patience = SHORT_PATIENCE;
    (*carry)();
    patience = usual;
    failed_at = now();
    if (outcome != CALL_NO_ANSWER || usual != PATIENCE)
        failed_at -= JUST_FAILED;
    if (outcome == CALL_REFUSED + REFUSED_NO_SESSION)
        clear(driver.packet + PACKET_SESSION_AT, 4);
}

u16 request(void)
{
    outcome = CALL_NOT_CONNECTED;
    if (driver.online) {
        outcome = CALL_BUSY;
        if (!timer_stopped())
            attempt();
    }
    if (outcome != CALL_OK) {
        clear(&message.received, sizeof message.received + REPLY_HEAD_SIZE);
        WORD(message.reply, REPLY_STATUS_AT) = NOT_READY;
    }
    unchanged_at = now();
    if (outcome != CALL_OK || message.reply[REPLY_NOTICES_AT] & NOTICE_MEDIA)
        unchanged_at--;
    return WORD(message.reply, REPLY_STATUS_AT);
}
