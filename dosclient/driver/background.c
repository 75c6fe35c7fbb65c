/* What the driver does from the timer tick: the modules' hooks, the swap key, and PING.
 *
 * PING keeps the session alive and tells the server when DOS has settled on a drive. The PC stands
 * still while it waits, so it waits briefly, and ever more rarely while the server is away. */
#include "dosclient/driver/burst.h"
#include "dosclient/driver/core.h"

#define SWAP_KEY    0x07 /* Ctrl and both Shift keys */
#define RETRY_FIRST 18   /* ticks, like the rest */
#define RETRY_LAST  576
#define QUIET       4  /* since the last disk request, before an idle DOS counts as settled */
#define LONG_QUIET  55 /* the same for a DOS that waits in another driver */

void (*tick_hooks[TICK_HOOKS + 1])(void);
void (*on_pong)(void);
u16 disk_used_at;

static u16 retry_in; /* 0 while the server answers */
static u8 shifts;

/* InDOS counts this driver too. It is 0 at an Abort, Retry prompt, where DOS is in mid-call. */
static int dos_settled(void)
{
    u16 quiet = now() - disk_used_at;

    if (quiet < QUIET || (u8)peek(driver.kernel.in_dos.segment, driver.kernel.error_mode_at))
        return 0;
    if (dos_idle || quiet >= LONG_QUIET)
        return 1;
    return (u8)peek(driver.kernel.in_dos.segment, driver.kernel.in_dos.offset) == 1;
}

static void ping(void)
{
    u16 files = open_files();

    request_begin(SERVICE_SESSION, SESSION_PING);
    REQUEST_HEAD[PING_OPEN_AT] = files;
    REQUEST_HEAD[PING_SWAPS_AT] = driver.tally.swaps;
    if (dos_settled())
        REQUEST_HEAD[PING_SETTLED_AT] = ~(files >> 8);
    if (driver.tally.ping_in && !(REQUEST_HEAD[PING_SETTLED_AT] & driver.tally.unsettled))
        return;
    if (request() != STATUS_DONE) {
        if (retry_in < RETRY_LAST)
            retry_in += retry_in + RETRY_FIRST;
        driver.tally.ping_in = retry_in;
        return;
    }
    retry_in = 0;
    driver.tally.unsettled &= ~REQUEST_HEAD[PING_SETTLED_AT];
    driver.tally.ping_in = WORD(message.reply, PONG_NEXT_AT);
    if (on_pong)
        (*on_pong)();
}

void background(void)
{
    register void (**hook)(void);
    u8 keys = peek(BIOS_SEGMENT, BIOS_SHIFTS_AT) & SWAP_KEY;

    if (driver.tally.ping_in)
        driver.tally.ping_in--;
    if (keys == SWAP_KEY && shifts != SWAP_KEY) {
        driver.tally.swaps++;
        driver.tally.ping_in = 0;
    }
    shifts = keys;
    patience = SHORT_PATIENCE;
    for (hook = tick_hooks; *hook; hook++)
        (**hook)();
    /* Reading the file table takes an 8088 milliseconds, so not at every tick. */
    if ((WORD(driver.packet, PACKET_SESSION_AT) | WORD(driver.packet, PACKET_SESSION_AT + 2)) &&
        (!driver.tally.ping_in || (driver.tally.unsettled && !retry_in && !(now() & 3))))
        ping();
    patience = PATIENCE;
    dos_idle = 0;
}
