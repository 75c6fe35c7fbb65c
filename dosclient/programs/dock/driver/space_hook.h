/* What stays resident when a volume with clusters of 64 KB is mounted on MS-DOS before 7: a handler
 * in front of DOS's call for free space.
 *
 * That call gives the sectors in a cluster and the bytes in a sector. DIR multiplies them in 16
 * bits, which for 64 KB makes 0. So the handler reports twice as many clusters of half the size.
 *
 * Only COMMAND.COM is told that. SCANDISK takes the answer for the disk's layout, and would destroy
 * the volume in mending it. */
#ifndef DOSCLIENT_PROGRAMS_DOCK_DRIVER_SPACE_HOOK_H
#define DOSCLIENT_PROGRAMS_DOCK_DRIVER_SPACE_HOOK_H

#include "dosclient/programs/dock/system/stay.h"

#define DOS_VECTOR           0x21
#define GET_FREE_SPACE       0x36
#define HUGE_CLUSTER_SECTORS 128
#define SPACE_PROBE          0xDC /* as the drive. DOS refuses it, and the handler leaves AX alone */

/* Whether DIR would miscount such clusters, on this DOS and without a handler yet. */
int space_hook_is_needed(void);
/* End the program with success, and leave only the handler in memory. */
NEVER_RETURNS void space_hook_stay(void);

/* space_handler.S */
extern u8 space_handler[], space_handler_end[];
extern struct far space_old_handler;

#endif
