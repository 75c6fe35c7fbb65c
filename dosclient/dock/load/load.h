/* DOCK LOAD does what CONFIG.SYS would have done. */
#ifndef DOSCLIENT_DOCK_LOAD_LOAD_H
#define DOSCLIENT_DOCK_LOAD_LOAD_H

#include "dosclient/dock/dock.h"

/* tables.c: DOS's own tables, of version 3.1 and later. */

/* The first of `count` drive letters in a row that are free. Fails if there are none. */
u16 tables_free_drives(u16 count);
/* Put the device whose header is there in front of the others. */
void tables_add_device(u16 segment, u16 header);
/* Make a drive of a block device's unit. Its parameter block is built at `end` in the device's
 * segment; returns the end of that. */
u16 tables_add_drive(u16 segment, u16 header, u16 unit, u16 drive, u16 bpb, u16 end);

#endif
