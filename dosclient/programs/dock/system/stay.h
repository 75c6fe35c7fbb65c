/* Leaving a small interrupt handler behind when the program ends.
 *
 * The handler is copied into the PSP, the 256 bytes that DOS puts in front of a program, and all
 * that follows it is given back. It stays until the PC restarts. It runs at STAY_AT, which is not
 * the offset that it was linked for. */
#ifndef DOSCLIENT_PROGRAMS_DOCK_SYSTEM_STAY_H
#define DOSCLIENT_PROGRAMS_DOCK_SYSTEM_STAY_H

#include "dosclient/lib/machine.h"
#include "dosclient/programs/dock/system/output.h"

#define STAY_AT 0x60

/* End the program with success, and make the code from `handler` to `end` that of `vector`. */
NEVER_RETURNS void stay_with_handler(u16 vector, const u8 *handler, const u8 *end);

#endif
