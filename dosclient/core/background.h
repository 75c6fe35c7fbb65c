/* What the driver does by itself, once a timer tick: the modules' hooks, the swap key, and PING.
 *
 * PING keeps the session and its locks alive, and tells the server when DOS has settled on a drive.
 * The PC stands still while it waits for the answer, so it waits briefly, and ever more rarely
 * while the server is away. */
#ifndef DOSCLIENT_CORE_BACKGROUND_H
#define DOSCLIENT_CORE_BACKGROUND_H

#include "dosclient/core/transport/request.h"
#include "dosclient/core/transport/ticks.h"

#define TICK_HOOKS 5
extern void (*tick_hooks[TICK_HOOKS + 1])(void); /* ends at the first 0 */
extern void (*on_pong)(void);                    /* the reply to a PING is in `message` */
void nothing(void);

/* The timer runs `on_tick`, which is background_tick() unless a module has wrapped it. */
extern void (*on_tick)(void);
void background_tick(void);
/* Do the work of this tick, unless it has been done. The timer cannot enter a busy driver, so code
 * that may stay inside for long calls this between its steps. It may make requests, which overwrite
 * `REQUEST_HEAD` and `message`. */
void background(void);

/* What look_at_dos() has read. It runs before the hooks. */
struct seen {
    u8 in_dos, error_mode;
    u16 program;      /* the segment of its PSP, which is how DOS names a running program */
    u8 keys;          /* the BIOS's shift state */
    volatile u8 idle; /* DOS has waited for a key (INT 28h) since the last disk request */
};
extern struct seen seen;
void look_at_dos(void);

/* DOS has just moved sectors, so it has not settled yet. Its other commands do not count, since a
 * program that polls a drive makes them without pause. */
void note_disk_use(void);

#endif
