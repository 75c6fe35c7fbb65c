/* Private to this folder: the long names that Windows and others put in the slots before an entry.
 * They are read and removed, never written. */
#ifndef STORAGE_FAT_LONG_NAME_H
#define STORAGE_FAT_LONG_NAME_H

#include "storage/fat/slot.h"

/* Fill in `entry->long_name`. `slot` is the entry's own. */
enum error long_name_read(struct fat *fat, const struct slot *slot, struct fat_entry *entry);
enum error long_name_remove(struct fat *fat, const struct slot *slot,
                            const struct fat_entry *entry);

#endif
