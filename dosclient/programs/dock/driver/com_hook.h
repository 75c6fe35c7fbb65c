/* What stays resident when a serial port is captured: a handler for INT 14h, the BIOS's serial
 * calls. DOS's devices AUX and COM1 to COM4 use those calls too. The handler passes the bytes of a
 * captured port to the driver, as a printer's bytes, and any other port's calls to the BIOS.
 *
 * It is no part of the driver, so that only a PC which captures a serial port pays for it. The
 * first such DOCK CAPTURE leaves it behind, and it stays until the PC restarts. */
#ifndef DOSCLIENT_PROGRAMS_DOCK_DRIVER_COM_HOOK_H
#define DOSCLIENT_PROGRAMS_DOCK_DRIVER_COM_HOOK_H

#include "dosclient/programs/dock/system/stay.h"

#define COM_VECTOR 0x14
#define COM_PROBE  0xD0CD /* in AX; the handler answers with every bit inverted */

int com_hook_is_resident(void);
/* End the program with success, and leave only the handler in memory. */
NEVER_RETURNS void com_hook_stay(void);

/* com_handler.S */
extern u8 com_handler[], com_handler_end[];
extern struct far com_old_handler;
extern struct far com_captured; /* points to the driver's `captured` */

#endif
