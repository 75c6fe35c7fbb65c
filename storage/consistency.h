/* The check that stands between a PC's writes and a new generation. */
#ifndef STORAGE_CONSISTENCY_H
#define STORAGE_CONSISTENCY_H

#include "storage/volume.h"

/* Whether the chunk map `draft` may follow the volume's newest generation: it is a sound FAT
 * volume, or at least no worse than that generation, since old disks come with flaws of their own.
 * If it may not, the result is ERROR_CORRUPT and its text is the reason. */
enum error consistency_check(struct db *db, const struct volume *volume, int64_t draft);

#endif
