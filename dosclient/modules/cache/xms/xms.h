/* The window in XMS, for the network driver.
 *
 * Only the XMS driver can reach that memory, so nothing can land there by itself. A fill names a
 * segment of the ROM as its buffer, and each fragment for that segment is moved on from the link's
 * buffer as it arrives, in the packet driver's interrupt. */
#ifndef DOSCLIENT_MODULES_CACHE_XMS_XMS_H
#define DOSCLIENT_MODULES_CACHE_XMS_XMS_H

#include "dosclient/links/net/link.h"
#include "dosclient/modules/cache/cache.h"

#define WINDOW_SEGMENT 0xF000

/* The XMS driver's functions, in AX. */
#define XMS_QUERY    0x0800
#define XMS_ALLOCATE 0x0900
#define XMS_MOVE     0x0B00

extern struct far xms_driver;
extern u16 xms_handle;
void xms_land(void); /* stands in for `land_data` */
void xms_copy_out(void);

/* Set-up code. */
int cache_xms_wanted(void);

#endif
