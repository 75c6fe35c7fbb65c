/* Files that have no name, and so vanish with their descriptor or with a crash. */
#ifndef STORAGE_TEMPORARY_H
#define STORAGE_TEMPORARY_H

#include "storage/error.h"

/* An empty one on the disk that holds `folder`, open for reading and writing. */
enum error temporary_file(const char *folder, int *file);

#endif
