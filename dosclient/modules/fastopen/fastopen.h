/* Keeps FASTOPEN, of MS-DOS 3.3 to 6.22, away from the driver's drives.
 *
 * FASTOPEN remembers where each file's directory entry and first cluster are, and MEDIA CHECK does
 * not make it forget. After another PC's change, DOS would read and overwrite the wrong file.
 *
 * FASTOPEN gives DOS its address through INT 2Fh. This module gives its own instead, and passes on
 * every call but those for the driver's drives, which it answers as FASTOPEN does for a drive that
 * it was not told to cache. */
#ifndef DOSCLIENT_MODULES_FASTOPEN_FASTOPEN_H
#define DOSCLIENT_MODULES_FASTOPEN_FASTOPEN_H

#include "dosclient/lib/driver.h"

void fastopen_multiplex(void);
extern struct far fastopen_old_multiplex;

void fastopen_filter(void);
/* The address that DOS is given: the filter's, or that of one in front of it. */
extern void (*fastopen_stand_in)(void);

#endif
