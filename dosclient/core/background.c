#include "dosclient/core/background.h"
#include "dosclient/core/files.h"

#define SWAP_KEY    0x07 /* Ctrl and both Shift keys */
#define RETRY_FIRST 18   /* ticks, like the rest */
#define RETRY_LAST  500
#define QUIET       4 /* since sectors last moved, before an idle DOS counts as settled */
#define LONG_QUIET                                                                                 \
    27 /* the same for a DOS that waits in another driver, or is called without pause */
#define LOOK_EVERY 4 /* reading the file table takes an 8088 milliseconds */

void (*tick_hooks[TICK_HOOKS + 1])(void);
void (*on_pong)(void) = nothing;
void (*on_tick)(void) = background_tick;
struct seen seen;

static u16 disk_used_at;
static u16 worked_at = FIRST_TICK - 1;
static u16 retry_in; /* 0 while the server answers */
static u8 earlier_keys;

void note_disk_use(void)
{
    disk_used_at = last_now;
    seen.idle = 0;
}

/* Sends PING if it is due, or if a drive has settled. InDOS counts this driver too; at an Abort,
 * Retry prompt it is 0, though DOS is in mid-call. */
static void ping(void)
{
    static u16 files, quiet;

    files = open_files();
    quiet = worked_at - disk_used_at;
    request_begin(SERVICE_SESSION, SESSION_PING);
    REQUEST_HEAD.args.ping.open = DRIVES_OPEN(files);
    REQUEST_HEAD.args.ping.swaps = driver.tally.swaps;
    if (!seen.error_mode && quiet >= QUIET &&
        (seen.in_dos <= 1 || seen.idle || quiet >= LONG_QUIET))
        REQUEST_HEAD.args.ping.settled = ~files;
    if (driver.tally.ping_in && !(REQUEST_HEAD.args.ping.settled & driver.tally.unsettled))
        return;
    if (request() != STATUS_DONE) {
        if (retry_in < RETRY_LAST)
            retry_in += retry_in + RETRY_FIRST;
        driver.tally.ping_in = retry_in;
        return;
    }
    retry_in = 0;
    driver.tally.unsettled &= ~REQUEST_HEAD.args.ping.settled;
    driver.tally.ping_in = message.reply.results.pong.next_in;
    (*on_pong)();
}

void background_tick(void)
{
    register void (**hook)(void);

    for (; now() != worked_at; worked_at++)
        if (driver.tally.ping_in)
            driver.tally.ping_in--;
    look_at_dos();
    seen.keys &= SWAP_KEY;
    if (seen.keys == SWAP_KEY && earlier_keys != SWAP_KEY) {
        driver.tally.swaps++;
        driver.tally.ping_in = 0;
    }
    earlier_keys = seen.keys;
    driver.patience = SHORT_PATIENCE;
    for (hook = tick_hooks; *hook; hook++)
        (**hook)();
    if (session_exists() && (!driver.tally.ping_in ||
                             (driver.tally.unsettled && !retry_in && !(worked_at % LOOK_EVERY))))
        ping();
    driver.patience = PATIENCE;
    server_is_silent = 0;
}

/* The caller may just have asked for less patience, and must not lose that. */
void background(void)
{
    static u16 patience;

    if (now() == worked_at)
        return;
    patience = driver.patience;
    background_tick();
    driver.patience = patience;
}
