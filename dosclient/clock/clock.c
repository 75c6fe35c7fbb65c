#include "dosclient/clock/clock.h"

#define LAST_HOUR 0x17 /* the tick count's high word, from about 23:00 */
#define TOLERANCE 3    /* ticks; a smaller error is left, so that time does not jitter */

struct clock clock;
u16 clock_ticks[2];
struct device clock_device;
struct gate clock_gate;

/* The BIOS's midnight flag goes to whoever asks first, so the wrap of the count is watched. */
void clock_tick(void)
{
    u16 before = clock_ticks[1];

    interrupts_off();
    far_copy(own_segment(), OFFSET(clock_ticks), BIOS_SEGMENT, BIOS_TICKS_AT, sizeof clock_ticks);
    interrupts_on();
    if (before >= LAST_HOUR && clock_ticks[1] < LAST_HOUR)
        clock.days++;
}

static void store_ticks(void)
{
    interrupts_off();
    far_copy(BIOS_SEGMENT, BIOS_TICKS_AT, own_segment(), OFFSET(clock_ticks), sizeof clock_ticks);
    interrupts_on();
}

void clock_pong(void)
{
    clock_tick();
    if (driver.clock_alone ||
        (clock_ticks[1] == WORD(message.reply, PONG_TICKS_AT + 2) &&
         clock.days == WORD(message.reply, PONG_DAYS_AT) &&
         clock_ticks[0] - WORD(message.reply, PONG_TICKS_AT) + TOLERANCE <= 2 * TOLERANCE))
        return;
    copy(clock_ticks, message.reply + PONG_TICKS_AT, sizeof clock_ticks);
    clock.days = WORD(message.reply, PONG_DAYS_AT);
    store_ticks();
}

u16 clock_serve(void)
{
    u16 segment = WORD(header, HEADER_BUFFER_AT + 2), offset = WORD(header, HEADER_BUFFER_AT);

    switch (header[HEADER_COMMAND_AT]) {
    case DOS_READ:
        clock_tick();
        time_from_ticks();
        far_copy(segment, offset, own_segment(), OFFSET(&clock), sizeof clock);
        break;
    case DOS_WRITE:
    case DOS_WRITE_VERIFY:
        far_copy(own_segment(), OFFSET(&clock), segment, offset, sizeof clock);
        ticks_from_time();
        store_ticks();
        driver.clock_alone = 1;
        break;
    case DOS_PEEK:
        return STATUS_DONE | STATUS_BUSY;
    }
    return STATUS_DONE;
}
