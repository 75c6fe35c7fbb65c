/* The FASTOPEN of DOS 4 also remembers extents: the runs of clusters that make up a file. This
 * module stands in front of the filter of fastopen.h, and keeps those calls from it too. */
#ifndef DOSCLIENT_MODULES_FASTOPEN_EXTENTS_EXTENTS_H
#define DOSCLIENT_MODULES_FASTOPEN_EXTENTS_EXTENTS_H

#include "dosclient/modules/fastopen/fastopen.h"

void extents_filter(void);

#endif
