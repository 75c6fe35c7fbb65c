/* Time, in ticks of the PC's timer: 18.2 a second. Every wait of the driver ends by this clock. */
#ifndef DOSCLIENT_CORE_TRANSPORT_TICKS_H
#define DOSCLIENT_CORE_TRANSPORT_TICKS_H

#include "dosclient/lib/machine.h"

/* Ticks, modulo 65,536. It counts the changes that it sees in the BIOS's count, since that count
 * wraps at midnight and jumps when the time is set. So a wait must call it at least once a tick.
 * It keeps every register but AX. */
u16 now(void);
extern u16 last_now;      /* what that gave last, for code that runs right after a call */
#define FIRST_TICK 0x8000 /* far from the zero that a remembered time starts as */
/* The same for a loop that waits, and calls it without pause. A game or a player may take the
 * timer's interrupt for itself, and the BIOS's count then stands still. So this also reads the
 * timer's own counter, and counts a tick itself when the BIOS is well overdue. */
u16 now_waiting(void);
/* Set when now() sees the BIOS tick. Only then may a wait halt the processor: a halt ends with the
 * timer's interrupt, at which the counter always has the same value. */
extern volatile u8 may_halt;
/* The timer's interrupt is masked or still being served, so no wait could end. */
int timer_stopped(void);

#endif
