/* DOS reads much of a file one sector at a time, and on a slow PC a request costs as much as its
 * sector. So the reply to a small read that follows on from the one before also brings the next
 * sector, which waits in the driver's frame buffer. protocol/disk.h has the format.
 *
 * A mount reads one generation, and the driver forgets the trailer at its next request. So what it
 * holds is never out of date. */
#ifndef SERVER_SERVICES_DISK_BLOCK_TRAILER_H
#define SERVER_SERVICES_DISK_BLOCK_TRAILER_H

#include "server/core/service.h"
#include "server/services/disk/drive/drive.h"

/* The sectors that a DOS request header names, and how it names the first. */
struct sectors_asked {
    uint32_t first;
    unsigned count;
    unsigned start_at;
    bool is_long; /* the field there has 32 bits */
};

/* Call this after each read. */
void trailer_offer(struct request *request, struct drive *drive, const struct sectors_asked *read);

#endif
